package org.lamina.node.report;

/**
 * All rows of a query together.
 *
 * @param sums in the order of the report's columns; null where a sum has no meaning
 */
public record ReportTotal(long rows, ReportRow sums) {}
