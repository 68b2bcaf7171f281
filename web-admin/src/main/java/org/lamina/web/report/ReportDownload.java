package org.lamina.web.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.ReportRow;
import org.lamina.node.report.ReportViews;
import org.lamina.node.report.RowPage;

/** A whole report as CSV. A slow reader holds one page of memory, and no database connection. */
public final class ReportDownload {
  public static final String MEDIA_TYPE = "text/csv;charset=UTF-8";

  private static final Logger LOG = Logger.getLogger(ReportDownload.class.getName());
  private static final int ROWS_PER_PAGE = 2000;
  private static final int BUFFER_BYTES = 64 * 1024;
  private static final String INCOMPLETE =
      "This report is incomplete; the node's log has the cause\r\n";

  private final ReportViews views;
  private final ReportQuery query;
  private final boolean readable;
  private final List<ReportColumn> columns;
  private RowPage page;

  /**
   * Reads the first page at once, while a failure can still be answered with a status.
   *
   * @param readable whether names are as people write them, and not as in an address
   */
  public ReportDownload(ReportViews views, ReportQuery query, boolean readable) {
    this.readable = readable;
    columns = new ArrayList<>(query.report().columns());
    if (query.namesAZone()) {
      columns.add(ReportColumn.Type.TEXT.named("time_zone"));
    }
    this.views = views;
    this.query = query;
    page = views.page(query, ROWS_PER_PAGE);
  }

  /** The value of {@code Content-Disposition}. */
  public String disposition() {
    return "attachment; filename=\"" + query.report().name() + ".csv\"";
  }

  public void write(OutputStream response) throws IOException {
    var body = new BufferedOutputStream(response, BUFFER_BYTES);
    body.write(SpreadsheetCsv.header(columns).getBytes(UTF_8));
    try {
      if (page.next() != null && query.report().isRanking()) {
        writeSnapshot(body);
      } else {
        writePages(body);
      }
    } catch (RuntimeException failure) {
      // The status has been sent, and a report that only stopped would pass for a whole one.
      LOG.log(Level.SEVERE, "A report could not be read to its end", failure);
      body.write(INCOMPLETE.getBytes(UTF_8));
    }
    body.flush();
  }

  private void writePages(OutputStream body) throws IOException {
    writeRows(page.rows(), body);
    while (page.next() != null) {
      page = views.page(query.after(page.next()), ROWS_PER_PAGE);
      writeRows(page.rows(), body);
    }
  }

  /** Reads a ranking in one query: pages would miss a title that climbed past their cursor. */
  private void writeSnapshot(OutputStream body) throws IOException {
    Path spool = Files.createTempFile("lamina-report-", ".csv");
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(spool))) {
        views.snapshot(
            query,
            row -> {
              try {
                writeRows(List.of(row), out);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
      }
      Files.copy(spool, body);
    } finally {
      Files.delete(spool);
    }
  }

  /**
   * Writes row by row: a whole page's text is so large that it would set off a garbage collection.
   */
  private void writeRows(List<ReportRow> rows, OutputStream out) throws IOException {
    for (ReportRow row : rows) {
      var text = new StringBuilder();
      SpreadsheetCsv.append(text, columns, asWritten(row));
      out.write(text.toString().getBytes(UTF_8));
    }
  }

  private ReportRow asWritten(ReportRow stored) {
    ReportRow row = readable ? stored.readable(query.report()) : stored;
    if (!query.namesAZone()) {
      return row;
    }
    List<@Nullable String> cells = new ArrayList<>(row.in(query.report(), query.zone()).cells());
    cells.add(query.zone().getId());
    return new ReportRow(cells);
  }
}
