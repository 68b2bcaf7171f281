/**
 * The decisions: where each block comes from, what is fetched ahead, and what is kept. Plain Java
 * with a passed-in clock, not thread-safe, with no container, socket or SQL; what has to be done in
 * the world comes out as {@link Effects}.
 */
@NullMarked
package org.lamina.node.planner;

import org.jspecify.annotations.NullMarked;
