package org.lamina.web.api;

import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.List;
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
  static JsonObject page(ReportQuery selection, RowPage sheet) {
    Report report = selection.report();
    JsonArrayBuilder items = JSON.createArrayBuilder();
    sheet
        .rows()
        .forEach(
            row ->
                items.add(
                    item(
                        report.columns(),
                        selection.namesAZone() ? row.in(report, selection.zone()) : row)));
    JsonObjectBuilder page = JSON.createObjectBuilder().add("items", items);
    return (sheet.next() == null ? page : page.add("next", sheet.next())).build();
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
