package org.lamina.db;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Tells a silent PostgreSQL from a slow statement, by pinging the server on a connection of its
 * own. While pings time out, the pool's connections are cut and new ones are refused at once.
 *
 * <p>Payara makes the data source, and uses it before any bean can start. So there is one watchdog
 * for the application, with a thread that runs while it has something to watch.
 */
public final class Watchdog {
  private static final Logger LOG = Logger.getLogger(Watchdog.class.getName());
  private static final int PING_SECONDS = 4;
  private static final long PAUSE_MILLIS = 500;

  /** After a refusal, which PostgreSQL writes to its own log each time. */
  private static final long REFUSED_PAUSE_MILLIS = 3000;

  /** A cut migration fails the start, so it outlasts a longer silence. */
  private static final int MIGRATION_SECONDS = 60;

  public static final Watchdog NODE = new Watchdog();

  private final Set<Connection> pooled = ConcurrentHashMap.newKeySet();
  private final Set<Connection> migrating = ConcurrentHashMap.newKeySet();
  private volatile @Nullable DatabaseLogin login;
  private volatile boolean silent;

  /** A stopped postmaster takes no new connections, while the old ones still answer. */
  private volatile boolean reconnect;

  /** Since when, by {@link System#nanoTime}, pings have waited for an answer. */
  private volatile @Nullable Long waitingSince;

  private boolean running;
  private @Nullable Connection own;

  private Watchdog() {}

  /** Whether a ping has waited for over a second, or has timed out. */
  public boolean isLate() {
    return silent || hasWaited(1);
  }

  /** Whether the last ping timed out. */
  public boolean isSilent() {
    return silent;
  }

  Connection connect(DatabaseLogin to, int socketSeconds) throws SQLException {
    if (silent) {
      throw new SQLTransientConnectionException("PostgreSQL does not answer", "08001");
    }
    login = to;
    long start = System.nanoTime();
    try {
      return watch(to.connect(PING_SECONDS, socketSeconds), pooled);
    } catch (SQLException failure) {
      if (timedOut(start)) {
        reconnect = true;
        start();
      }
      throw failure;
    }
  }

  /** Connections outside the pool, with no limit on statements. The pool must have been used. */
  DataSource forMigration() {
    DatabaseLogin known = login;
    if (known == null) {
      throw new IllegalStateException("the pool does not use WatchedDataSource");
    }
    return new WatchedDataSource() {
      private static final long serialVersionUID = 1;

      @Override
      public Connection getConnection(@Nullable String user, @Nullable String password)
          throws SQLException {
        return watch(known.connect(MIGRATION_SECONDS, 0), migrating);
      }
    };
  }

  private Connection watch(Connection connection, Set<Connection> among) {
    among.add(connection);
    start();
    return connection;
  }

  private synchronized void start() {
    if (!running) {
      running = true;
      var thread = new Thread(this::run, "lamina-postgresql-watchdog");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run() {
    while (hasWork()) {
      try {
        MILLISECONDS.sleep(ping() ? PAUSE_MILLIS : REFUSED_PAUSE_MILLIS);
      } catch (InterruptedException hurried) {
        LOG.log(Level.FINE, "the watchdog pings early", hurried);
      }
    }
  }

  private synchronized boolean hasWork() {
    pooled.removeIf(Watchdog::isClosed);
    migrating.removeIf(Watchdog::isClosed);
    running = silent || reconnect || !pooled.isEmpty() || !migrating.isEmpty();
    if (!running) {
      hangUp();
    }
    return running;
  }

  /** Returns false after a quick failure. Users of the pool then fail as quickly, with no help. */
  private boolean ping() {
    long start = System.nanoTime();
    if (waitingSince == null) {
      waitingSince = start;
    }
    try (Statement statement = ownConnection().createStatement()) {
      statement.execute("select 1");
      if (silent) {
        LOG.info("PostgreSQL answers again");
      }
      answered();
      return true;
    } catch (SQLException | RuntimeException failure) {
      hangUp();
      if (timedOut(start)) {
        unanswered();
        return true;
      }
      answered();
      return false;
    }
  }

  private Connection ownConnection() throws SQLException {
    if (reconnect) {
      reconnect = false;
      hangUp();
    }
    if (own == null) {
      own = requireNonNull(login).connect(PING_SECONDS, PING_SECONDS);
    }
    return own;
  }

  private void answered() {
    waitingSince = null;
    silent = false;
  }

  private void unanswered() {
    if (!silent) {
      LOG.warning(
          "PostgreSQL has not answered for "
              + PING_SECONDS
              + " s. Until it does, requests that need it get 503, and records wait in their queues");
    }
    silent = true;
    pooled.forEach(Watchdog::cut);
    if (hasWaited(MIGRATION_SECONDS)) {
      migrating.forEach(Watchdog::cut);
    }
  }

  private boolean hasWaited(int seconds) {
    Long since = waitingSince;
    return since != null && System.nanoTime() - since > SECONDS.toNanos(seconds);
  }

  /** By the time that it took, since the driver reports its several limits in several ways. */
  private static boolean timedOut(long start) {
    return System.nanoTime() - start > SECONDS.toNanos(PING_SECONDS) * 9 / 10;
  }

  /** Not by an abort, whose classes can no longer be loaded once the application has stopped. */
  private void hangUp() {
    if (own != null) {
      try {
        own.close();
      } catch (SQLException failure) {
        LOG.log(Level.FINE, "the watchdog's connection could not be closed", failure);
      }
      own = null;
    }
  }

  /** Closes the socket, which ends any wait on it. */
  private static void cut(Connection connection) {
    try {
      connection.abort(Runnable::run);
    } catch (SQLException failure) {
      LOG.log(Level.FINE, "a connection could not be cut", failure);
    }
  }

  private static boolean isClosed(Connection connection) {
    try {
      return connection.isClosed();
    } catch (SQLException broken) {
      return true;
    }
  }
}
