package org.lamina.node.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of a report.
 *
 * @param next the cursor of the page that follows; null on the last
 */
public record RowPage(List<ReportRow> rows, @Nullable String next) {}
