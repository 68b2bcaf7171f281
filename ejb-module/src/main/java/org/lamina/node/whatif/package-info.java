/**
 * Replays the node's recent viewings under two policies. Uses the simulator's core, the policy and
 * the history's table.
 */
@NullMarked
package org.lamina.node.whatif;

import org.jspecify.annotations.NullMarked;
