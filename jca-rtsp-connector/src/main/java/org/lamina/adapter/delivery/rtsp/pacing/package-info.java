/**
 * When a viewing's frames leave: its way through the blocks, on its own clock and a shared tick.
 * All of it runs on the viewing's event loop, and never waits. Uses {@code reader}, {@code
 * transport}, {@code thinning} and {@code congestion}.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.NullMarked;
