package org.lamina.node.report;

import jakarta.annotation.Resource;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.lamina.node.table.Database;
import org.lamina.rtsp.api.QuerySecrets;

/** Reads the reports' views. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ReportViews {
  private static final int ROWS_PER_FETCH = 2000;

  /** The best plan depends on how common a filter's value is, and none is worth compiling. */
  private static final String SETTINGS =
      "set local plan_cache_mode = force_custom_plan; set local jit = off;"
          + " set local statement_timeout = '60s'";

  @Resource(lookup = Database.NAME)
  private DataSource pool;

  /** The first so many rows. */
  public Sheet page(Selection selection, int limit) {
    List<Row> rows = new ArrayList<>();
    read(selection, " limit " + (limit + 1), rows::add);
    return rows.size() <= limit
        ? new Sheet(rows, null)
        : new Sheet(rows.subList(0, limit), Cursor.of(selection.report(), rows.get(limit - 1)));
  }

  /** All rows as of one moment. It holds a connection meanwhile, so the reader must be quick. */
  public void snapshot(Selection selection, Consumer<Row> reader) {
    read(selection, "", reader);
  }

  private void read(Selection selection, String limit, Consumer<Row> reader) {
    try (Connection connection = pool.getConnection();
        Statement settings = connection.createStatement();
        PreparedStatement query = connection.prepareStatement(selection.sql() + limit)) {
      settings.execute(SETTINGS);
      if (limit.isEmpty()) {
        query.setFetchSize(ROWS_PER_FETCH);
      }
      List<Object> values = selection.values();
      for (int index = 0; index < values.size(); index++) {
        query.setObject(index + 1, values.get(index));
      }
      try (ResultSet result = query.executeQuery()) {
        while (result.next()) {
          reader.accept(row(selection.report(), result));
        }
      }
    } catch (SQLException e) {
      throw new EJBException(e);
    }
  }

  private static Row row(Report report, ResultSet result) throws SQLException {
    List<@Nullable String> cells = new ArrayList<>(report.columns().size());
    for (Column column : report.columns()) {
      String cell = column.read(result, cells.size() + 1);
      // An earlier release wrote secrets into audit rows, which cannot be changed.
      cells.add(cell == null ? null : QuerySecrets.mask(cell));
    }
    return new Row(cells);
  }
}
