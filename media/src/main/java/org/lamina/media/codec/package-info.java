/**
 * Reads from RTP payload headers what a frame is to the frames around it. Nothing is decoded. Uses
 * the SDP's tracks.
 */
@NullMarked
package org.lamina.media.codec;

import org.jspecify.annotations.NullMarked;
