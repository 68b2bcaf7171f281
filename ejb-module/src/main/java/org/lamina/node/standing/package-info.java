/** Keeps the popularity table in step with the planner. */
@NullMarked
package org.lamina.node.standing;

import org.jspecify.annotations.NullMarked;
