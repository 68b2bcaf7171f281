package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** The node's own PostgreSQL: durable, on loopback, and closed to all who lack a password. */
final class EmbeddedPostgres {
  private static final String SUPERUSER_SECRET = "postgres-password";

  private final Home home;
  private final ChildProcess child;
  private final Path data;
  private final Path log;

  EmbeddedPostgres(Home home) {
    this.home = home;
    // INT is the fast shutdown; TERM would wait for every client to leave.
    this.child = new ChildProcess(home, "postgres", "INT");
    this.data = home.resolve("database");
    this.log = home.resolve("logs/postgres.log");
  }

  /** Lamina's own database and role, which is no superuser. */
  JdbcLogin database(int port) throws IOException {
    return new JdbcLogin(url(port, "lamina"), "lamina", home.secret("database-password"));
  }

  /** Returns once {@link #database} can be used. */
  MonitoredProcess start(Path programs, int port)
      throws Failure, IOException, InterruptedException {
    var account = PostgresAccount.choose(programs);
    var superuser = new JdbcLogin(url(port, "postgres"), "postgres", home.secret(SUPERUSER_SECRET));
    if (!Files.exists(data)) {
      initialize(programs, account);
    }
    account.own(data.toRealPath());
    var command =
        account.command(
            programs.resolve("postgres"),
            "-D",
            data.toString(),
            "--port=" + port,
            "--listen_addresses=" + Ports.LOOPBACK,
            "--unix_socket_directories=",
            "--fsync=on",
            "--synchronous_commit=on",
            "--full_page_writes=on");
    MonitoredProcess postgres = MonitoredProcess.start("PostgreSQL", child, command, log);
    postgres.await("start", () -> isReady(postgres.process().pid()));
    provide(superuser, database(port), home.secret("reports-password"));
    auditOwner(port).release();
    return postgres;
  }

  AuditOwner auditOwner(int port) throws IOException {
    return new AuditOwner(
        new JdbcLogin(url(port, "lamina"), "postgres", home.secret(SUPERUSER_SECRET)));
  }

  boolean isRunning() throws IOException {
    return child.isRunning();
  }

  void stop() throws IOException, InterruptedException {
    boolean ours = child.isRecorded();
    child.stop();
    if (ours) {
      // After a kill its pid may be another process's, and PostgreSQL would refuse to start. Its
      // shared memory still keeps a second server off the data while any backend lives.
      Files.deleteIfExists(data.resolve("postmaster.pid"));
    }
  }

  private void initialize(Path programs, PostgresAccount account)
      throws Failure, IOException, InterruptedException {
    Path aside = home.resolve("database.new");
    Disk.deleteTree(aside);
    account.own(Disk.privateFolder(aside));
    var command =
        account.command(
            programs.resolve("initdb"),
            "--pgdata=" + aside,
            "--username=postgres",
            "--pwfile=" + home.secretFile(SUPERUSER_SECRET),
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            "--locale-provider=builtin",
            "--builtin-locale=C.UTF-8",
            "--data-checksums",
            "--no-instructions");
    MonitoredProcess initdb = MonitoredProcess.start("PostgreSQL's initdb", child, command, log);
    if (initdb.process().waitFor() != 0) {
      initdb.checkAlive();
    }
    Disk.rename(aside, data);
  }

  /** Reads the status as pg_ctl does; a refused login would be logged as fatal. */
  private boolean isReady(long pid) {
    try {
      var lines = Files.readAllLines(data.resolve("postmaster.pid"));
      return lines.size() >= 8
          && lines.get(0).equals(Long.toString(pid))
          && lines.get(7).startsWith("ready");
    } catch (IOException e) {
      return false;
    }
  }

  private static void provide(JdbcLogin superuser, JdbcLogin lamina, String reportsPassword)
      throws Failure {
    try (var connection = superuser.connect();
        var sql = connection.createStatement()) {
      if (lacks(sql, "SELECT 1 FROM pg_roles WHERE rolname = 'lamina'")) {
        sql.execute("CREATE ROLE lamina LOGIN CREATEROLE");
      }
      sql.execute("ALTER ROLE lamina PASSWORD " + sql.enquoteLiteral(lamina.password()));
      for (String role : List.of("lamina_audit", "lamina_reports")) {
        if (lacks(sql, "SELECT 1 FROM pg_roles WHERE rolname = '" + role + "'")) {
          sql.execute("CREATE ROLE " + role);
        }
      }
      sql.execute(
          "ALTER ROLE lamina_reports LOGIN PASSWORD " + sql.enquoteLiteral(reportsPassword));
      if (lacks(sql, "SELECT 1 FROM pg_database WHERE datname = 'lamina'")) {
        sql.execute("CREATE DATABASE lamina OWNER lamina");
      }
    } catch (SQLException e) {
      throw setUpFailure(e);
    }
  }

  /** Blames the password only if it was refused, which is SQLSTATE class 28. */
  static Failure setUpFailure(SQLException cause) {
    return new Failure(
        String.valueOf(cause.getSQLState()).startsWith("28")
            ? "the embedded database refused the password in secrets/" + SUPERUSER_SECRET
            : "cannot set up the embedded database; see logs/postgres.log",
        cause);
  }

  private static boolean lacks(Statement sql, String query) throws SQLException {
    try (var rows = sql.executeQuery(query)) {
      return !rows.next();
    }
  }

  private static String url(int port, String database) {
    return "jdbc:postgresql://" + Ports.LOOPBACK + ":" + port + "/" + database;
  }
}
