/**
 * Which quality to serve or fetch when the cache has less than a viewer takes. Plain Java; it uses
 * no other package.
 */
@NullMarked
package org.lamina.node.planner.strategy.retrieval;

import org.jspecify.annotations.NullMarked;
