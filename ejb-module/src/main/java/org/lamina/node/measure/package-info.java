/**
 * Takes the node's counts to their tables and to the metrics, and reads them back for the overview.
 * Uses the counts, the viewings and the database.
 */
@NullMarked
package org.lamina.node.measure;

import org.jspecify.annotations.NullMarked;
