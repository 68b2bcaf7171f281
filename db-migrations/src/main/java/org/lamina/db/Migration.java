package org.lamina.db;

import java.sql.SQLException;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.jdbc.connections.spi.ConnectionProvider;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;

/** Runs Flyway while Hibernate starts: it validates the schema before any bean could run. */
public final class Migration implements Integrator {
  @Override
  public void integrate(
      Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
    DataSource source =
        factory
            .getServiceRegistry()
            .requireService(ConnectionProvider.class)
            .unwrap(DataSource.class);
    // The pool's first connection tells the watchdog where the database is.
    try {
      source.getConnection().close();
    } catch (SQLException failure) {
      throw new IllegalStateException(
          "cannot reach the database: " + failure.getMessage(), failure);
    }
    Flyway.configure(Migration.class.getClassLoader())
        .dataSource(Watchdog.NODE.forMigration())
        .locations("classpath:org/lamina/db/migration")
        .failOnMissingLocations(true)
        // Another member of the group may be migrating, for however long.
        .lockRetryCount(-1)
        .load()
        .migrate();
  }

  @Override
  public void disintegrate(
      SessionFactoryImplementor factory, SessionFactoryServiceRegistry registry) {}
}
