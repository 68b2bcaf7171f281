/**
 * From an origin's packets to blocks on the title's timeline. {@link BlockBuilder} chains the
 * steps, of which the last, {@link BlockCutter}, cuts files too. No socket, file or thread is
 * touched here. Uses {@code codec}, {@code frame}, {@code rtp}, {@code sdp} and {@code time}.
 */
@NullMarked
package org.lamina.media.timeline;

import org.jspecify.annotations.NullMarked;
