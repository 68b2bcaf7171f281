/**
 * Copies of the planner's state, and its effects: safe to use outside its lock. Uses no other part
 * of the node.
 */
@NullMarked
package org.lamina.node.planner.snapshot;

import org.jspecify.annotations.NullMarked;
