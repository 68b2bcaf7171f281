/**
 * A discrete-event stand-in for the adapter, its viewers and its origin, around the node's own
 * planner. Times are microseconds. Uses the planner, the policies and the adapter's API. It is
 * deployed, for the node's what-if, and the lab's commands run it too.
 */
@NullMarked
package org.lamina.node.simulation.model;

import org.jspecify.annotations.NullMarked;
