package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the launcher refuses, and how it sets a node up. Starts no Payara but the shared one. */
class LauncherIT {
  private Node node;

  @BeforeEach
  void create() throws IOException {
    node = new Node();
  }

  @AfterEach
  void remove() {
    node.close();
  }

  @ParameterizedTest
  @CsvSource({
    "LAMINA_HTTP_PORT, eighty",
    "LAMINA_DB_URL, postgres://127.0.0.1/lamina",
    "LAMINA_DIST, /dev/null",
    "LAMINA_HOME, /dev/null/home"
  })
  void aBadSettingIsNamed(String name, String value) throws IOException {
    assertThat(refusal(node.env(name, value))).contains(name);
  }

  @Test
  void aBadFlagIsNamed() throws IOException {
    assertThat(refusal(node.origin("library", "ftp://127.0.0.1"))).contains("--origin library");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LAMINA_RTSP_PORT", "LAMINA_HTTP_PORT"})
  void aTakenPortIsNamed(String name) throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());

      assertThat(refusal(node.env(name, port))).contains(name, port);
    }
  }

  @Test
  void aWrongDatabasePasswordIsNamedAndNotShown() throws IOException {
    useDatabase(Node.shared().chosen("db.url"));

    assertThat(refusal(node)).contains("LAMINA_DB_PASSWORD").doesNotContain("guess");
  }

  @Test
  void anUnreachableDatabaseIsNamed() throws IOException {
    String url = "jdbc:postgresql://127.0.0.1:" + Node.freePort() + "/lamina";
    useDatabase(url);

    assertThat(refusal(node)).contains("cannot reach", url);
  }

  @Test
  void aHomeInUseIsRefusedAndLeftAlone() throws Exception {
    node.env("LAMINA_HOME", Node.shared().home().toString());

    assertThat(refusal(node)).contains("in use");
    assertThat(Node.shared().api().get("/health/ready").status()).isEqualTo(200);
  }

  @Test
  void aNodeListensOnFourLoopbackPortsAndNoOthers() throws Exception {
    Node shared = Node.shared();
    String postgres = shared.chosen("db.url").replaceAll(".*:|/lamina", "");

    assertThat(Listeners.of(shared))
        .containsExactlyInAnyOrder(
            "127.0.0.1:" + shared.rtspPort(),
            "127.0.0.1:" + shared.httpPort(),
            "127.0.0.1:" + shared.payara().port(),
            "127.0.0.1:" + postgres);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"", "admin"})
  void payarasAdministrationNeedsThisRunsPassword(String password) throws Exception {
    Api payara = Node.shared().payara();
    String command = "/__asadmin/list-applications";

    assertThat(payara.get(command).body()).contains("lamina");
    assertThat(new Api(payara.port(), password).get(command).body()).doesNotContain("lamina");
  }

  @Test
  void theEmbeddedDatabaseIsDurable() throws IOException, SQLException {
    try (var database = Node.shared().database();
        var sql = database.createStatement();
        var row =
            sql.executeQuery(
                "select current_setting('fsync'), current_setting('synchronous_commit'),"
                    + " current_setting('is_superuser')")) {
      row.next();
      assertThat(List.of(row.getString(1), row.getString(2), row.getString(3)))
          .containsExactly("on", "on", "off");
    }
  }

  @Test
  void secretsAreInPrivateFilesAndOnNoCommandLine() throws IOException {
    Node shared = Node.shared();
    var secrets = new ArrayList<>(List.of(Node.PASSWORD, shared.payara().password()));
    for (String name : List.of("secrets/database-password", "secrets/postgres-password")) {
      secrets.add(Files.readString(shared.home().resolve(name)).strip());
      assertThat(modeOf(shared.home().resolve(name))).isEqualTo("rw-------");
    }
    assertThat(modeOf(shared.home().resolve("run/node.properties"))).isEqualTo("rw-------");
    assertThat(modeOf(shared.home())).isEqualTo("rwx------");
    assertThat(shared.log() + shared.output()).doesNotContain(secrets);
    assertThat(shared.processes())
        .isNotEmpty()
        .allSatisfy(
            process -> assertThat(process.info().commandLine().orElse("")).doesNotContain(secrets));
  }

  private void useDatabase(String url) {
    node.env("LAMINA_DB_URL", url).env("LAMINA_DB_USER", "lamina");
    node.env("LAMINA_DB_PASSWORD", "guess");
  }

  private static String refusal(Node node) throws IOException {
    assertThat(node.launch().awaitExit()).isEqualTo(1);
    assertThat(node.output()).startsWith("lamina: ").hasLineCount(1);
    return node.output();
  }

  private static String modeOf(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
