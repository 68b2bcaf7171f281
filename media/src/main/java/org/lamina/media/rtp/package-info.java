/**
 * RTP and RTCP packets (RFC 3550), their order, and the parts of RTSP headers that describe them.
 * Uses Netty's buffers, and no other package.
 */
@NullMarked
package org.lamina.media.rtp;

import org.jspecify.annotations.NullMarked;
