/**
 * Lamina as an RTSP server: viewers' connections, the methods, and each viewing's session. Runs on
 * event loops, and reaches the beans through worker threads. Uses {@code lookup}, {@code reader},
 * {@code pacing} and {@code transport}, and hands peers' connections to {@code delivery.peer}.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.session;

import org.jspecify.annotations.NullMarked;
