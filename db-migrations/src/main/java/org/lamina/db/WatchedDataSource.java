package org.lamina.db;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Opens the pool's connections. Each has time limits, and {@link Watchdog} cuts it as soon as
 * PostgreSQL is found silent, so the limits themselves can leave room for long work.
 */
public class WatchedDataSource extends PGSimpleDataSource {
  private static final long serialVersionUID = 1;

  private static final int STATEMENT_SECONDS = 300;
  private static final int LOCK_SECONDS = 30;

  /** Later than the statement's limit: this is for one dead connection to a live server. */
  private static final int SOCKET_SECONDS = STATEMENT_SECONDS + 30;

  /** A limit that the database's administrator has set stays. */
  private static final String LIMITS =
      """
      select set_config(name, wanted, false)
      from (values ('statement_timeout', '%ds'), ('lock_timeout', '%ds')) limits (name, wanted)
      where current_setting(name) = '0'
      """
          .formatted(STATEMENT_SECONDS, LOCK_SECONDS);

  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    var login = new DatabaseLogin(getUrl(), user, password);
    Connection connection = Watchdog.NODE.connect(login, SOCKET_SECONDS);
    try (Statement statement = connection.createStatement()) {
      statement.execute(LIMITS);
      return connection;
    } catch (SQLException failure) {
      connection.close();
      throw failure;
    }
  }
}
