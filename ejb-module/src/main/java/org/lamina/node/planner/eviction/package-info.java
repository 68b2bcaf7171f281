/**
 * Keeps the disk within its limit: what may go, what goes next, and room for blocks that are being
 * written. Uses the replacement policies, the peers and the packages below those.
 */
@NullMarked
package org.lamina.node.planner.eviction;

import org.jspecify.annotations.NullMarked;
