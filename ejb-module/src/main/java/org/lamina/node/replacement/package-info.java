/**
 * The replacement policies: which segments go when the disk is full. A new one is a class and a
 * line in {@link Replacements}. Plain Java, not thread-safe. Uses the index and the popularity.
 */
@NullMarked
package org.lamina.node.replacement;

import org.jspecify.annotations.NullMarked;
