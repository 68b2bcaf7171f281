/**
 * Which source to take a block from, and how many layers, when the cache has less than a viewer
 * takes. Uses the snapshots.
 */
@NullMarked
package org.lamina.node.planner.strategy.retrieval;

import org.jspecify.annotations.NullMarked;
