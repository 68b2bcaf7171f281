/**
 * What is on disk, in memory: the titles, their timelines, what protects them and how fresh they
 * are. Uses the snapshots.
 */
@NullMarked
package org.lamina.node.planner.catalog;

import org.jspecify.annotations.NullMarked;
