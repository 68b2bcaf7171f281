/**
 * Lists the files of the built-in library, and says whether each can be played. Uses {@code cache}
 * for the adapter, and {@code origin}.
 */
@NullMarked
package org.lamina.node.library;

import org.jspecify.annotations.NullMarked;
