/**
 * What peers hold, whether that is this node's footage, and the blocks that have been ordered from
 * them. Uses the viewings and the packages below them.
 */
@NullMarked
package org.lamina.node.planner.peer;

import org.jspecify.annotations.NullMarked;
