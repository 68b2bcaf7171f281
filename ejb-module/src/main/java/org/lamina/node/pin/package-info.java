/** Pinned titles, and their old versions that are set aside. */
@NullMarked
package org.lamina.node.pin;

import org.jspecify.annotations.NullMarked;
