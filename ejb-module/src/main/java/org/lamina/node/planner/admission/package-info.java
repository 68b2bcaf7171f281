/**
 * Shares each link's budget and each origin's sessions: which viewings are let in, and which fills
 * may start or must stop. Uses the peers and the packages below them.
 */
@NullMarked
package org.lamina.node.planner.admission;

import org.jspecify.annotations.NullMarked;
