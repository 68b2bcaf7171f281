/**
 * What viewers have watched, and what that says of what they will watch. Plain Java with a
 * passed-in clock, not thread-safe. Uses the catalog.
 */
@NullMarked
package org.lamina.node.planner.popularity;

import org.jspecify.annotations.NullMarked;
