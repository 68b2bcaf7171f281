/** What the node counts, in memory and in plain Java. Uses only the names of titles. */
@NullMarked
package org.lamina.node.count;

import org.jspecify.annotations.NullMarked;
