/**
 * Fetches blocks before a viewer waits for them: ahead of viewings, for preloads and for repairs.
 * It also decides how far a fill runs. Uses sourcing and the packages below it.
 */
@NullMarked
package org.lamina.node.planner.prefetch;

import org.jspecify.annotations.NullMarked;
