/**
 * What a node knows of its peers and has promised them, and the rule that chooses among sources.
 * Plain Java, told the time, and not thread-safe. Uses the index.
 */
@NullMarked
package org.lamina.node.planner.peer;

import org.jspecify.annotations.NullMarked;
