package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * The password of {@code admin} that the launcher passes to the node: the one given, or a generated
 * one, which the node takes only if its database has none yet.
 */
final class InitialPassword {
  private static final String NAME = "admin-password";

  /** An empty file that stands beside a password until that has been shown. */
  private static final String NOT_YET_SHOWN = "admin-password.unshown";

  private final Home home;
  private final @Nullable String given;

  InitialPassword(Home home, @Nullable String given) {
    this.home = home;
    this.given = given;
  }

  /** The variable that passes the password to the servers. */
  Map<String, String> variables() throws IOException {
    if (given != null) {
      return Map.of("LAMINA_ADMIN_PASSWORD", given);
    }
    if (!Files.exists(home.secretFile(NAME))) {
      Files.writeString(home.secretFile(NOT_YET_SHOWN), "");
    }
    return Map.of("LAMINA_ADMIN_FIRST_PASSWORD", home.secret(NAME));
  }

  /** Once the node runs: shows a generated password once, or deletes one that is not in use. */
  void showOrDiscard(JdbcLogin database, Consumer<String> screen) throws IOException {
    if (!Files.exists(home.secretFile(NAME))) {
      return;
    }
    String generated = home.secret(NAME);
    if (!holds(generated, database)) {
      Files.delete(home.secretFile(NAME));
    } else if (Files.exists(home.secretFile(NOT_YET_SHOWN))) {
      screen.accept(announcement(generated, System.getenv()));
    }
    Files.deleteIfExists(home.secretFile(NOT_YET_SHOWN));
  }

  /** systemd sets the variable when the output goes to its journal, which others can read. */
  String announcement(String generated, Map<String, String> environment) {
    return environment.containsKey("JOURNAL_STREAM")
        ? "in " + home.secretFile(NAME)
        : generated + "  (shown once)";
  }

  private static boolean holds(String generated, JdbcLogin database) throws IOException {
    try (var connection = database.connect();
        var query =
            connection.prepareStatement("select 1 from admin_password where first_digest = ?")) {
      query.setString(1, DigestUtils.sha256Hex(generated));
      try (var rows = query.executeQuery()) {
        return rows.next();
      }
    } catch (SQLException e) {
      throw new IOException("cannot read the database " + database + ": " + e.getMessage(), e);
    }
  }
}
