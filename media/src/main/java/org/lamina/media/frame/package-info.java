/**
 * Frames on a title's timeline, as RTP packets that are ready to send: the form that fills, segment
 * files and viewings share. {@link Packetizer} and {@link Depacketizer} lead from and to access
 * units. Uses {@code block}, {@code codec}, {@code rtp}, {@code sdp}, {@code time} and {@code
 * title}.
 */
@NullMarked
package org.lamina.media.frame;

import org.jspecify.annotations.NullMarked;
