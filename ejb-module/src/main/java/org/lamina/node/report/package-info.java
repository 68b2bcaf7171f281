/**
 * The reports, read from their views a page at a time, and how long audit rows are kept. Uses JDBC,
 * the database's helpers, the audit's actor, the group, {@code messaging} and the spelling of
 * paths.
 */
@NullMarked
package org.lamina.node.report;

import org.jspecify.annotations.NullMarked;
