package org.lamina.db;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** A PostgreSQL database, and the login for it. */
record DatabaseLogin(String url, @Nullable String user, @Nullable String password) {
  /**
   * @param connectSeconds for the TCP connection, and for the server's first answer
   * @param socketSeconds for each later answer; 0 for no limit
   */
  PGSimpleDataSource source(int connectSeconds, int socketSeconds) {
    var source = new PGSimpleDataSource();
    source.setUrl(url);
    source.setUser(user);
    source.setPassword(password);
    source.setConnectTimeout(connectSeconds);
    source.setSslResponseTimeout(1000 * connectSeconds);
    source.setLoginTimeout(2 * connectSeconds);
    source.setSocketTimeout(socketSeconds);
    source.setTcpKeepAlive(true);
    return source;
  }

  Connection connect(int connectSeconds, int socketSeconds) throws SQLException {
    return source(connectSeconds, socketSeconds).getConnection();
  }

  /** Leaves out the password, and the URL's parameters, which may hold one. */
  @Override
  public String toString() {
    return url.replaceFirst("\\?.*", "");
  }
}
