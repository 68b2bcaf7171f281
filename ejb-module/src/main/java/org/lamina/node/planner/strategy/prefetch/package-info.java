/**
 * The orders in which a title's missing segments are fetched ahead of a viewer, and the measure of
 * how even a cached title is. Time is counted in slots of one block. Plain Java that uses nothing
 * else of Lamina.
 */
@NullMarked
package org.lamina.node.planner.strategy.prefetch;

import org.jspecify.annotations.NullMarked;
