/**
 * Fills: an origin's session, the intake behind it, the viewings that wait on it, and the blocks
 * that it offers to the beans. Uses the origin, timeline and store packages.
 */
@NullMarked
package org.lamina.adapter.source.fill;

import org.jspecify.annotations.NullMarked;
