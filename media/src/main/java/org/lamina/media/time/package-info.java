/** Positions and ranges on a title's timeline and on the clock. Uses nothing. */
@NullMarked
package org.lamina.media.time;

import org.jspecify.annotations.NullMarked;
