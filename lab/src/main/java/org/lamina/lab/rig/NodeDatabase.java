package org.lamina.lab.rig;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** The embedded PostgreSQL of a node that the lab runs. */
public final class NodeDatabase {
  private NodeDatabase() {}

  /** As the superuser. */
  public static Connection connect(Path home) throws IOException, SQLException {
    var chosen = new Properties();
    try (Reader file = Files.newBufferedReader(home.resolve("run/node.properties"))) {
      chosen.load(file);
    }
    String password = Files.readString(home.resolve("secrets/postgres-password")).strip();
    return DriverManager.getConnection(chosen.getProperty("db.url"), "postgres", password);
  }

  /** The rows of a query that has a text and a number in each, by the text. */
  public static Map<String, Long> numbers(Path home, String query) throws IOException {
    try (Connection database = connect(home);
        Statement sql = database.createStatement();
        ResultSet rows = sql.executeQuery(query)) {
      Map<String, Long> numbers = new TreeMap<>();
      while (rows.next()) {
        numbers.put(rows.getString(1), rows.getLong(2));
      }
      return numbers;
    } catch (SQLException e) {
      throw new IOException("cannot read the database: " + e.getMessage(), e);
    }
  }
}
