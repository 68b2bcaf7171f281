/**
 * Where the adapter's calls enter the node. Each goes to the planner, or to the bean that has more
 * to do with it. May use any feature, and none uses it.
 */
@NullMarked
package org.lamina.node.inflow;

import org.jspecify.annotations.NullMarked;
