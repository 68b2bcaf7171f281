package org.lamina.container;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.annotation.Resource;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import javax.sql.DataSource;

/** What tests inside the EAR look at its tables with. */
public abstract class TableChecks {
  @Resource(lookup = "java:app/jdbc/lamina")
  private DataSource database;

  List<String> query(String sql, UUID id) throws SQLException {
    try (var connection = database.getConnection();
        var statement = connection.prepareStatement(sql)) {
      statement.setObject(1, id);
      List<String> values = new ArrayList<>();
      try (var rows = statement.executeQuery()) {
        while (rows.next()) {
          values.add(rows.getString(1));
        }
      }
      return values;
    }
  }

  void execute(String sql) throws SQLException {
    try (var connection = database.getConnection();
        var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Awaitility is not in the EAR. */
  static void awaitEqual(Object expected, Callable<Object> actual) throws Exception {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(1));
    while (!expected.equals(actual.call()) && Instant.now().isBefore(deadline)) {
      Thread.sleep(50);
    }
    assertEquals(expected, actual.call());
  }
}
