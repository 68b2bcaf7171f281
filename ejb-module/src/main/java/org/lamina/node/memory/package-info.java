/** Gives an idle node's memory back to the system. Uses the JVM and the viewings. */
@NullMarked
package org.lamina.node.memory;

import org.jspecify.annotations.NullMarked;
