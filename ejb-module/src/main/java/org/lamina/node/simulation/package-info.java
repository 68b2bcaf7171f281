/**
 * Replays the node's recent viewings under two policies. Uses the simulator's core, the policy and
 * the history's table.
 */
@NullMarked
package org.lamina.node.simulation;

import org.jspecify.annotations.NullMarked;
