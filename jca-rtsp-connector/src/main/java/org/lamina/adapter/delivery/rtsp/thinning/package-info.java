/**
 * Which pictures a viewer is sent when its rate is less than the title's. Uses the media module and
 * {@code congestion}, and no socket or clock.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.thinning;

import org.jspecify.annotations.NullMarked;
