/**
 * Frames on a title's timeline, in the one form that fills, segment files and viewings share. Uses
 * the payload roles and the SDP's tracks.
 */
@NullMarked
package org.lamina.media.frame;

import org.jspecify.annotations.NullMarked;
