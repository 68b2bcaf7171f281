package org.lamina.launcher;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;

/** How to reach a PostgreSQL database. */
record JdbcLogin(String url, String user, String password) {

  /**
   * The timeout is long, since a server that is starting beside the database may use all the CPU.
   */
  Connection connect() throws SQLException {
    return connect(Duration.ofMinutes(2));
  }

  private Connection connect(Duration timeout) throws SQLException {
    var properties = new Properties();
    properties.setProperty("user", user);
    properties.setProperty("password", password);
    properties.setProperty("loginTimeout", Long.toString(timeout.toSeconds()));
    properties.setProperty("connectTimeout", Long.toString(timeout.toSeconds()));
    properties.setProperty("sslResponseTimeout", Long.toString(timeout.toMillis()));
    return DriverManager.getConnection(url, properties);
  }

  /** Logs in once, since Payara would report a bad login much later and less clearly. */
  void check() throws Failure {
    try {
      connect(Duration.ofSeconds(8)).close();
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (state.startsWith("28") || state.equals("08004")) {
        throw new Failure(
            "the database " + this + " refused LAMINA_DB_USER or LAMINA_DB_PASSWORD", e);
      }
      throw new Failure("LAMINA_DB_URL: cannot reach the database " + this, e);
    }
  }

  /** Leaves out the URL's parameters, which may hold a password. */
  @Override
  public String toString() {
    return url.replaceFirst("\\?.*", "");
  }
}
