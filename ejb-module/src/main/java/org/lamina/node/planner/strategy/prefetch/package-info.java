/**
 * The orders in which a title's missing segments are fetched ahead of a viewer, and the measure of
 * how even a cached title is. Time is counted in slots. Uses the snapshots.
 */
@NullMarked
package org.lamina.node.planner.strategy.prefetch;

import org.jspecify.annotations.NullMarked;
