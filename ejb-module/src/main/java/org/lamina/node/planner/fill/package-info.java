/**
 * The fills that run or have just ended, and what they have shown of their origins. It decides
 * nothing about starting or stopping them. Uses the links and the catalog.
 */
@NullMarked
package org.lamina.node.planner.fill;

import org.jspecify.annotations.NullMarked;
