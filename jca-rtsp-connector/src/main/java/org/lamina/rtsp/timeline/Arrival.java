package org.lamina.rtsp.timeline;

import org.lamina.rtsp.media.Frame;

/**
 * A frame on its way through the intake.
 *
 * @param mayLead whether it is a kind of picture that can be shown before its key frame
 * @param afterLoss whether packets of its track were lost since the frame before
 */
record Arrival(Frame frame, boolean mayLead, boolean afterLoss) {}
