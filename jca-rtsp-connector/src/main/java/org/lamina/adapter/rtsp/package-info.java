/**
 * RTSP 1.0 on the wire (RFC 2326): messages, their framing and one record for each header that has
 * a structure. Reads leniently and writes strictly. Uses Netty, the media module and the adapter's
 * API.
 */
@NullMarked
package org.lamina.adapter.rtsp;

import org.jspecify.annotations.NullMarked;
