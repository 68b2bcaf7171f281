package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;

/**
 * Rebuilds the home of commit 647e1f6 from what {@code tools/make-released-home} has kept of it.
 */
final class ReleasedHome {
  private static final Path KEPT = Node.CHECKOUT.resolve("ear/src/test/released");

  private ReleasedHome() {}

  /** Returns the rows of some tables as JSON, read before any newer code has seen them. */
  static Map<String, List<String>> rebuild(Path home, Path scratch, List<String> tables)
      throws IOException, InterruptedException, SQLException {
    Files.createDirectories(home);
    run("tar", "-xzf", KEPT.resolve("files.tar.gz"), "--no-same-owner", "-C", home);
    Path programs = unpackPostgres(scratch);
    Path data = home.resolve("database");
    Path passwordFile = home.resolve("secrets/postgres-password");
    asUser(
        programs.resolve("initdb"),
        "--pgdata=" + data,
        "--username=postgres",
        "--pwfile=" + passwordFile,
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        "--locale-provider=builtin",
        "--builtin-locale=C.UTF-8",
        "--no-sync");
    int port = Node.freePort();
    String options = "-p " + port + " -h 127.0.0.1 -k '' -F";
    Path control = programs.resolve("pg_ctl");
    asUser(control, "start", "-t", "240", "-D", data, "-l", scratch.resolve("log"), "-o", options);
    try {
      String url = "jdbc:postgresql://127.0.0.1:" + port + "/";
      String password = Files.readString(passwordFile).strip();
      String library = home.toRealPath().resolve("library").toUri().toString();
      String[] parts =
          Files.readString(KEPT.resolve("database.sql"))
              .replace("@LIBRARY@", library)
              .split("\\\\connect .*\n", 2);
      try (var cluster = DriverManager.getConnection(url + "postgres", "postgres", password);
          var sql = cluster.createStatement()) {
        for (String statement : parts[0].split(";\n", 0)) {
          sql.execute(statement);
        }
      }
      try (var database = DriverManager.getConnection(url + "lamina", "postgres", password);
          var sql = database.createStatement()) {
        sql.execute(parts[1].replaceAll("\\\\connect .*\n", ""));
        return rows(database, tables);
      }
    } finally {
      asUser(control, "stop", "-t", "240", "-D", data);
    }
  }

  private static Map<String, List<String>> rows(Connection database, List<String> tables)
      throws SQLException {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    for (String table : tables) {
      List<String> found = new ArrayList<>();
      try (var sql = database.createStatement();
          var result = sql.executeQuery("select to_jsonb(r) from public." + table + " r")) {
        while (result.next()) {
          found.add(result.getString(1));
        }
      }
      rows.put(table, found);
    }
    return rows;
  }

  private static Path unpackPostgres(Path into) throws IOException, InterruptedException {
    Path packed = into.resolve("postgres.txz");
    try (var archives = Files.newDirectoryStream(Node.DIST, "postgres-*.zip");
        var zip = new ZipFile(archives.iterator().next().toFile())) {
      var entry = zip.stream().filter(one -> one.getName().endsWith(".txz")).findFirst();
      Files.copy(zip.getInputStream(entry.orElseThrow()), packed);
    }
    run("tar", "-xJf", packed, "--no-same-owner", "-C", into);
    return into.resolve("bin");
  }

  /** PostgreSQL refuses to run as root, who goes by another number in a user namespace. */
  private static void asUser(Object... words) throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>(List.of(words));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(0, List.of("unshare", "-U"));
    }
    run(command.toArray());
  }

  private static void run(Object... words) throws IOException, InterruptedException {
    List<String> command = List.of(words).stream().map(Object::toString).toList();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> output = process.inputReader().lines().toList();
    assertThat(process.waitFor()).as("%s: %s", command, output).isZero();
  }
}
