package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.node.secret.Secret;
import org.lamina.node.secret.StoredSecretCheck;
import org.lamina.node.secret.Vault;

/** Secrets at rest. {@link LifeCycleIT} has a node find clear ones as it starts. */
class SecretsIT {
  private static final String SCHEMA = "clear_secrets";
  private static final String ALL_ROWS =
      """
      select concat((select json_agg(o order by name) from origin o),
                    (select json_agg(p order by name) from peer p))""";

  @Test
  void clearOnesAreEncryptedAndAWrongKeyChangesNothing(@TempDir Path folder) throws Exception {
    Vault right = Vault.read(Files.writeString(folder.resolve("right"), Vault.newKey()));
    Vault wrong = Vault.read(Files.writeString(folder.resolve("wrong"), Vault.newKey()));
    Node node = Node.shared();
    try (Connection database = node.database();
        Statement sql = database.createStatement()) {
      try {
        migrate(node, "7");
        sql.execute(
            "set search_path = "
                + SCHEMA
                + "; insert into origin values ('a', 'rtsp://a', 'ann', 'pä55 word', 'tcp'),"
                + " ('b', 'rtsp://b', 'bob', '', 'tcp'), ('c', 'rtsp://c', null, null, 'tcp');"
                + " insert into peer values ('p', 'rtsp://p', 'our secret')");
        migrate(node, "latest");
        database.setAutoCommit(false);

        new StoredSecretCheck(database, right).settle(false);

        assertThat(one(sql, ALL_ROWS)).doesNotContain("pä55 word", "our secret");
        assertThat(password(sql, right, "a")).isEqualTo("pä55 word");
        assertThat(password(sql, right, "b")).isEmpty();
        assertThat(right.open(Secret.PEER_SECRET, "p", one(sql, "select sealed_secret from peer")))
            .isEqualTo("our secret");

        sql.execute("insert into peer values ('late', 'rtsp://q', 'still clear')");
        String before = one(sql, ALL_ROWS);
        assertThatIllegalStateException()
            .isThrownBy(() -> new StoredSecretCheck(database, wrong).settle(false))
            .withMessageContaining("wrong does not open the password of the origin a");
        assertThat(one(sql, ALL_ROWS)).isEqualTo(before);

        sql.execute("delete from origin; delete from peer");
        assertThatIllegalStateException()
            .as("a member whose key differs, before there is any secret")
            .isThrownBy(() -> new StoredSecretCheck(database, wrong).settle(true));
        new StoredSecretCheck(database, wrong).settle(false);
      } finally {
        database.setAutoCommit(true);
        sql.execute("drop schema " + SCHEMA + " cascade");
      }
    }
  }

  private static String password(Statement sql, Vault vault, String origin) throws SQLException {
    String stored = one(sql, "select sealed_password from origin where name = '" + origin + "'");
    return vault.open(Secret.ORIGIN_PASSWORD, origin, stored);
  }

  private static void migrate(Node node, String version) throws Exception {
    String password = Files.readString(node.home().resolve("secrets/database-password")).strip();
    Flyway.configure()
        .dataSource(node.chosen("db.url"), "lamina", password)
        .schemas(SCHEMA)
        .locations("classpath:org/lamina/db/migration")
        .target(version)
        .load()
        .migrate();
  }

  private static String one(Statement sql, String query) throws SQLException {
    try (ResultSet result = sql.executeQuery(query)) {
      assertThat(result.next()).as(query).isTrue();
      return result.getString(1);
    }
  }
}
