/** The segment file format. Uses {@code block} and {@code frame}. */
@NullMarked
package org.lamina.media.segment;

import org.jspecify.annotations.NullMarked;
