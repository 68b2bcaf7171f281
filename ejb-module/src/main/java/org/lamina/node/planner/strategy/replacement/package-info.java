/**
 * The replacement policies: which segments go when the disk is full. A new one is a class and a
 * line in {@link ReplacementPolicies}. Plain Java, not thread-safe. Uses the catalog and the
 * popularity.
 */
@NullMarked
package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.NullMarked;
