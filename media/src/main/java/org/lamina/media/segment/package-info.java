/**
 * The segment file format, and a block in layers as it is written. Uses {@code block}, {@code
 * codec}, {@code frame}, {@code layering} and {@code time}.
 */
@NullMarked
package org.lamina.media.segment;

import org.jspecify.annotations.NullMarked;
