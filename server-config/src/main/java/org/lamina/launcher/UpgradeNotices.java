package org.lamina.launcher;

import java.io.PrintStream;
import java.sql.SQLException;

/** Prints, once, what the migrations have closed and how to open it. */
final class UpgradeNotices {
  private UpgradeNotices() {}

  static void print(JdbcLogin database, PrintStream out) throws Failure {
    try (var connection = database.connect();
        var sql = connection.createStatement();
        var notices =
            sql.executeQuery(
                "with taken as (delete from upgrade_notice returning id, message)"
                    + " select message from taken order by id")) {
      while (notices.next()) {
        out.println("Upgrade: " + notices.getString(1));
      }
    } catch (SQLException e) {
      throw new Failure("cannot read what the upgrade has changed from " + database, e);
    }
  }
}
