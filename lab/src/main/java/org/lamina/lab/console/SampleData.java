package org.lamina.lab.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import org.lamina.lab.rig.NodeDatabase;

/** Fills the embedded database of the benchmark's own node, which must be running. */
final class SampleData {
  static final int ORIGINS = 10;

  private SampleData() {}

  static void fill(Path home, int titles, int viewings) throws IOException {
    try (Connection database = NodeDatabase.connect(home);
        Statement sql = database.createStatement();
        InputStream script = requireNonNull(SampleData.class.getResourceAsStream("fill.sql"))) {
      sql.execute("set bench.titles = " + titles + "; set bench.viewings = " + viewings);
      sql.execute("set work_mem = '256MB'; set maintenance_work_mem = '512MB'; set jit = off");
      // Building an index afterwards takes a fraction of the time.
      Map<String, String> indexes = indexesOfViewing(sql);
      for (String name : indexes.keySet()) {
        sql.execute("drop index " + name);
      }
      sql.execute(new String(script.readAllBytes(), UTF_8));
      for (String definition : indexes.values()) {
        sql.execute(definition);
      }
      sql.execute("vacuum analyze");
    } catch (SQLException e) {
      throw new IOException("cannot fill the database: " + e.getMessage(), e);
    }
  }

  private static Map<String, String> indexesOfViewing(Statement sql) throws SQLException {
    Map<String, String> indexes = new HashMap<>();
    try (ResultSet rows =
        sql.executeQuery(
            "select indexname, indexdef from pg_indexes where indexname like 'viewing_by_%'")) {
      while (rows.next()) {
        indexes.put(rows.getString(1), rows.getString(2));
      }
    }
    return indexes;
  }
}
