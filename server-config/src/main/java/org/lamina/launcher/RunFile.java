package org.lamina.launcher;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;

/** What this run chose, for administrators, tests, and the launcher after a killed one. */
record RunFile(Path file) {

  static RunFile of(Home home) {
    return new RunFile(home.resolve("run/node.properties"));
  }

  void write(JdbcLogin database) throws IOException {
    Disk.write(file, "db.url=%s%n".formatted(database));
  }

  void write(JdbcLogin database, AdminPort admin) throws IOException {
    Disk.write(
        file,
        "db.url=%s%npayara.port=%s%npayara.password=%s%npayara.member=%s%n"
            .formatted(database, admin.port(), admin.password(), admin.member()));
  }

  void markDeployed() throws IOException {
    Disk.write(file, Files.readString(file) + "deployed=true\n");
  }

  /** The administration port, if the EAR has been deployed through it. */
  Optional<AdminPort> deployedAt() throws IOException {
    var values = new Properties();
    if (Files.exists(file)) {
      values.load(new StringReader(Files.readString(file)));
    }
    String port = values.getProperty("payara.port", "");
    return values.containsKey("deployed") && port.matches("[0-9]{1,5}")
        ? Optional.of(
            new AdminPort(
                Integer.parseInt(port),
                values.getProperty("payara.password", ""),
                Boolean.parseBoolean(values.getProperty("payara.member"))))
        : Optional.empty();
  }

  void delete() throws IOException {
    Files.deleteIfExists(file);
  }
}
