/**
 * The decisions: where each block comes from, what is fetched ahead, and what is kept. Plain Java
 * with a passed-in clock, not thread-safe, with no container, socket or SQL. The classes of this
 * package take the events of viewings, fills, peers and administrators, and pass each to the
 * packages below. From the lowest, those are: snapshot, catalog, popularity, strategy, link, fill,
 * viewing, peer, eviction, admission, sourcing, prefetch and edition. Each uses only those before
 * it.
 */
@NullMarked
package org.lamina.node.planner;

import org.jspecify.annotations.NullMarked;
