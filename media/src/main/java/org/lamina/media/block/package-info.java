/** What names and describes a block and its segments. Uses {@code time}. */
@NullMarked
package org.lamina.media.block;

import org.jspecify.annotations.NullMarked;
