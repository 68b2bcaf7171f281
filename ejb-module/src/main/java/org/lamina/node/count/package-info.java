/** What the node counts, in memory and in plain Java. Uses only the adapter's API. */
@NullMarked
package org.lamina.node.count;

import org.jspecify.annotations.NullMarked;
