/** Sorts the frames of a block into layers. Uses {@code block}, {@code frame} and {@code codec}. */
@NullMarked
package org.lamina.media.layering;

import org.jspecify.annotations.NullMarked;
