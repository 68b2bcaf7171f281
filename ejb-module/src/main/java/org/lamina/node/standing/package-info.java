/**
 * Keeps the tables of popularity and of preloads in step with the planner, through a queue. A
 * title's standing is its popularity by layer. Uses the cache and the preloads.
 */
@NullMarked
package org.lamina.node.standing;

import org.jspecify.annotations.NullMarked;
