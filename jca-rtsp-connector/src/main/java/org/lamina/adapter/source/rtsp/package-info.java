/**
 * RTSP origins as a source. What an origin says of positions and ends is only a claim, so this
 * package proves it, by second sessions where need be, before a block is completed. Uses the seam,
 * {@code source.rtsp.client} and the media module.
 */
@NullMarked
package org.lamina.adapter.source.rtsp;

import org.jspecify.annotations.NullMarked;
