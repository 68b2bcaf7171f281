/**
 * Gives chosen layers of a movie's blocks, which it first lays out from the headers of their
 * frames. Calls here wait for the file. Uses {@code movie} and the packages that cut and layer
 * blocks.
 */
@NullMarked
package org.lamina.media.outline;

import org.jspecify.annotations.NullMarked;
