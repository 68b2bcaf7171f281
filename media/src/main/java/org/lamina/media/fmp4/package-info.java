/**
 * Writes fragmented MP4 (ISO 14496-12) as Media Source Extensions take it: initialization segments,
 * movie fragments, and the samples in frames. Uses {@code codec}, {@code frame}, {@code rtp} and
 * {@code sdp}.
 */
@NullMarked
package org.lamina.media.fmp4;

import org.jspecify.annotations.NullMarked;
