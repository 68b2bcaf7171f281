/**
 * Delivers titles as HLS: browsers' viewings, and the bodies of their playlists and segments. It
 * has no socket; a servlet passes the requests in. Uses the API, {@code lookup}, {@code reader},
 * {@code runtime}, and the rate limits of {@code delivery.rtsp}.
 */
@NullMarked
package org.lamina.adapter.delivery.hls;

import org.jspecify.annotations.NullMarked;
