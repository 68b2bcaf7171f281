package org.lamina.e2e;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Statements on a connection, for the tests of audit and reports. */
record AuditSql(Connection connection) implements AutoCloseable {
  void run(String statements) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      sql.execute(statements);
    }
  }

  /** The first column of each row. */
  List<String> column(String query) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement sql = connection.createStatement();
        ResultSet rows = sql.executeQuery(query)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  /** Adds so many ended viewings of 100 bytes, all at one time; {@code path} may use {@code n}. */
  void addViewings(String origin, String path, String time, int count) throws SQLException {
    run(
        """
        insert into viewing (id, run, origin, path, address, port, player, transport, started_at, ended_at,
                             cause, interrupted, position_micros, bytes, cached_bytes)
        select gen_random_uuid(), gen_random_uuid(), '%s', %s, '::1', 1, '=é,', 'tcp', '%3$s', '%3$s',
               'TEARDOWN', false, 0, 100, 40
        from generate_series(1, %4$d) n
        """
            .formatted(origin, path, time, count));
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
