/**
 * What is on disk, in memory: the index that every decision reads. Plain Java, not thread-safe,
 * with no container, socket or SQL.
 */
@NullMarked
package org.lamina.node.planner.index;

import org.jspecify.annotations.NullMarked;
