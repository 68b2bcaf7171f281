/**
 * Which pictures a viewer is sent when its rate is less than the title's. It uses the media and
 * payload packages, and no socket or clock.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.thinning;

import org.jspecify.annotations.NullMarked;
