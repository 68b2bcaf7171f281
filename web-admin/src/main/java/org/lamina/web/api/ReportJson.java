package org.lamina.web.api;

import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Report;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.ReportRow;
import org.lamina.node.report.RowPage;

/** What a report is about, as the API lists it. */
public record ReportJson(
    String name, String description, List<String> filters, List<String> columns) {
  private static final JsonProvider JSON = JsonProvider.provider();

  static ReportJson of(Report report) {
    return new ReportJson(
        report.name(),
        report.description(),
        ReportQuery.parameters(report),
        report.columns().stream().map(ReportColumn::name).toList());
  }

  /** A page of a report, with the view's names for its fields. */
  public record RowsJson(
      List<JsonObject> items,
      @Schema(description = "The next page's after; left out on the last") @Nullable String next) {}

  static RowsJson page(ReportQuery query, RowPage page) {
    Report report = query.report();
    return new RowsJson(
        page.rows().stream()
            .map(
                row ->
                    item(report.columns(), query.namesAZone() ? row.in(report, query.zone()) : row)
                        .build())
            .toList(),
        page.next());
  }

  private static JsonObjectBuilder item(List<ReportColumn> columns, ReportRow row) {
    JsonObjectBuilder item = JSON.createObjectBuilder();
    for (int index = 0; index < columns.size(); index++) {
      String cell = row.cells().get(index);
      if (cell != null) {
        item.add(columns.get(index).name(), value(columns.get(index).type(), cell));
      }
    }
    return item;
  }

  private static JsonValue value(ReportColumn.Type type, String cell) {
    if (type == ReportColumn.Type.JSON || type == ReportColumn.Type.FLAG) {
      try (JsonReader reader = JSON.createReader(new StringReader(cell))) {
        return reader.readValue();
      }
    }
    return type.isNumber() ? JSON.createValue(new BigDecimal(cell)) : JSON.createValue(cell);
  }
}
