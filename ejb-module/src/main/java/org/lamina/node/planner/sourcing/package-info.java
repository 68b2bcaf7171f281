/**
 * Chooses among the disk, peers and the origin for a block, and how many layers to take. Uses
 * admission and the packages below it.
 */
@NullMarked
package org.lamina.node.planner.sourcing;

import org.jspecify.annotations.NullMarked;
