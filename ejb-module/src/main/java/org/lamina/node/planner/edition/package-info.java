/**
 * How editions enter and leave the index, and what happens when an origin's footage changes. Uses
 * prefetch and the packages below it.
 */
@NullMarked
package org.lamina.node.planner.edition;

import org.jspecify.annotations.NullMarked;
