/** Gives an idle node's memory back to the system. Uses only the JVM. */
@NullMarked
package org.lamina.node.memory;

import org.jspecify.annotations.NullMarked;
