/**
 * Positions and ranges on a title's timeline and on the clock, and the grid that cuts blocks. Uses
 * no other package.
 */
@NullMarked
package org.lamina.media.time;

import org.jspecify.annotations.NullMarked;
