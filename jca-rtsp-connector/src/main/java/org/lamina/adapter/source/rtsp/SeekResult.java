package org.lamina.adapter.source.rtsp;

import org.lamina.media.time.Landmark;

/**
 * The key frame with which an origin has answered a seek. In a format with no readable key frames,
 * any frame of the lead track is one.
 *
 * @param placed whether its time is the origin's own word, and no echo of the request
 * @param stamped whether the frame itself says when it was recorded
 */
record SeekResult(Landmark frame, boolean placed, boolean stamped) {}
