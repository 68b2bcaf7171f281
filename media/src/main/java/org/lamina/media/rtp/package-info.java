/**
 * RTP and RTCP packets (RFC 3550), and the UDP sockets that carry them. Uses Netty, the messages
 * and the runtime.
 */
@NullMarked
package org.lamina.media.rtp;

import org.jspecify.annotations.NullMarked;
