/**
 * The viewings under way: where each is, which fill it follows, and what it waits for. Uses the
 * fills and the packages below them.
 */
@NullMarked
package org.lamina.node.planner.viewing;

import org.jspecify.annotations.NullMarked;
