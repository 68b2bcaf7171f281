/**
 * How fast a viewer may be sent to. Plain arithmetic with a passed-in clock, and no socket: rates
 * are bytes a second, infinite where there is no limit, and times are seconds.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.congestion;

import org.jspecify.annotations.NullMarked;
