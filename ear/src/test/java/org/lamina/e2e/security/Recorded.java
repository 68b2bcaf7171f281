package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lamina.e2e.Node;

/** What a node's tables hold. */
final class Recorded {
  private Recorded() {}

  /** Waits for a refusal, given as its kind, user, target and cause with bars between them. */
  static void awaitRefusal(Node node, String address, String expected) {
    String query =
        "select concat_ws('|', kind, user_name, target, cause) from refusal where address = ?";
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(column(node, query, address)).contains(expected));
  }

  static List<String> column(Node node, String query, String parameter) throws SQLException {
    try (var database = node.database();
        var statement = database.prepareStatement(query)) {
      statement.setString(1, parameter);
      List<String> values = new ArrayList<>();
      try (var rows = statement.executeQuery()) {
        while (rows.next()) {
          values.add(rows.getString(1));
        }
      }
      return values;
    }
  }
}
