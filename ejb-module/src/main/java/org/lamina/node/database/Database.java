package org.lamina.node.database;

import jakarta.annotation.Resource;
import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.lamina.db.Watchdog;

/** The pool of connections to PostgreSQL. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
@DataSourceDefinition(
    name = Database.NAME,
    className = "org.lamina.db.WatchedDataSource",
    url = "${MPCONFIG=lamina.db.url}",
    user = "${MPCONFIG=lamina.db.user}",
    password = "${MPCONFIG=lamina.db.password}",
    minPoolSize = 2,
    maxPoolSize = 16,
    properties = {
      // Without validation the pool never recovers from a restart of PostgreSQL.
      "fish.payara.is-connection-validation-required=true",
      "fish.payara.connection-validation-method=custom-validation",
      "fish.payara.validation-classname=org.glassfish.api.jdbc.validation.PostgresConnectionValidation",
      "fish.payara.max-wait-time-in-millis=5000",
      // The detail of an error quotes the row, which may hold an origin's password.
      "logServerErrorDetail=false"
    })
public class Database {
  public static final String NAME = "java:app/jdbc/lamina";

  @Resource(lookup = NAME)
  private DataSource pool;

  /** Whether PostgreSQL is slow to answer even a ping. This itself never waits. */
  public boolean isLate() {
    return Watchdog.NODE.isLate();
  }

  public boolean isReachable() {
    if (Watchdog.NODE.isSilent()) {
      return false;
    }
    try (Connection connection = pool.getConnection()) {
      return !connection.isClosed();
    } catch (SQLException e) {
      return false;
    }
  }
}
