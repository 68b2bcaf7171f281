/**
 * The reports, read from their views a page at a time, and how long audit rows are kept. Uses JDBC,
 * the tables and the group.
 */
@NullMarked
package org.lamina.node.report;

import org.jspecify.annotations.NullMarked;
