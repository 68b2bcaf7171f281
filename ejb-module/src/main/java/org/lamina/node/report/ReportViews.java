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
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.database.Database;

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

  /** The query's first rows, up to the limit. */
  public RowPage page(ReportQuery query, int limit) {
    List<ReportRow> rows = new ArrayList<>();
    read(
        query,
        source -> query.sql(source) + " limit " + (limit + 1),
        0,
        result -> rows.add(row(query.report(), result)));
    return rows.size() <= limit
        ? new RowPage(rows, null)
        : new RowPage(rows.subList(0, limit), ReportCursor.of(query.report(), rows.get(limit - 1)));
  }

  /** All rows as of one moment. It holds a connection meanwhile, so the reader must be quick. */
  public void snapshot(ReportQuery query, Consumer<ReportRow> reader) {
    read(query, query::sql, ROWS_PER_FETCH, result -> reader.accept(row(query.report(), result)));
  }

  public ReportTotal total(ReportQuery query) {
    Report report = query.report();
    List<ReportTotal> only = new ArrayList<>();
    read(
        query,
        query::totalSql,
        0,
        result ->
            only.add(
                new ReportTotal(result.getLong(report.columns().size() + 1), row(report, result))));
    return only.get(0);
  }

  /** The values that a filter can match, if it {@linkplain ReportFilter#isChoice is a choice}. */
  public List<String> choices(ReportFilter filter) {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(filter.choices())) {
      List<String> values = new ArrayList<>();
      while (result.next()) {
        values.add(result.getString(1));
      }
      return values;
    } catch (SQLException e) {
      throw new EJBException(e);
    }
  }

  private interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  /**
   * @param sql makes the query from what it is to select from
   * @param fetchSize 0 for all rows at once
   */
  private void read(ReportQuery query, UnaryOperator<String> sql, int fetchSize, RowReader reader) {
    try (Connection connection = pool.getConnection();
        Statement settings = connection.createStatement()) {
      settings.execute(SETTINGS);
      var source = LocalPeriods.source(query.report(), query.zone(), connection);
      try (PreparedStatement statement = connection.prepareStatement(sql.apply(source.sql()))) {
        statement.setFetchSize(fetchSize);
        List<Object> values = new ArrayList<>(source.values());
        values.addAll(query.values());
        for (int index = 0; index < values.size(); index++) {
          statement.setObject(index + 1, values.get(index));
        }
        try (ResultSet result = statement.executeQuery()) {
          while (result.next()) {
            reader.read(result);
          }
        }
      }
    } catch (SQLException e) {
      throw new EJBException(e);
    }
  }

  private static ReportRow row(Report report, ResultSet result) throws SQLException {
    List<@Nullable String> cells = new ArrayList<>(report.columns().size());
    for (ReportColumn column : report.columns()) {
      String cell = column.read(result, cells.size() + 1);
      // An earlier release wrote secrets into audit rows, which cannot be changed.
      cells.add(cell == null ? null : QuerySecrets.mask(cell));
    }
    return new ReportRow(cells);
  }
}
