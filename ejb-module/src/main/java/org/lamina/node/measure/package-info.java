/**
 * Takes the node's counts to their tables and to the metrics, and reads them back for the overview.
 * Uses the cache bean, the counts and the tables.
 */
@NullMarked
package org.lamina.node.measure;

import org.jspecify.annotations.NullMarked;
