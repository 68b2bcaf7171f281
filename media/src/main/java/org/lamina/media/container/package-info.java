/**
 * Opens a file as a movie, with the parser that its first bytes call for. Uses {@code movie} and
 * the package of each container.
 */
@NullMarked
package org.lamina.media.container;

import org.jspecify.annotations.NullMarked;
