package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.e2e.video.Ffmpeg;

/** Installation, starts, stops, deaths and backups. A start is slow, so one story covers many. */
class LifeCycleIT {

  @Test
  void theArchivesNodeOutlivesAKilledLauncherASigtermAndTheLossOfItsHome() throws Exception {
    try (Node node = new Node().installed().env("LAMINA_ADMIN_PASSWORD", "")) {
      node.origin("library", "rtsp://reader:s3cret@127.0.0.1:9/videos")
          .arguments("--allow", "library=192.0.2.0/24")
          .start();
      var shown = Pattern.compile("Password +(\\S+)").matcher(node.output());
      assertThat(shown.find()).as(node.output()).isTrue();
      assertThat(node.output())
          .contains("http://127.0.0.1:" + node.httpPort(), "rtsp://127.0.0.1:" + node.rtspPort());
      var generated = new Api(node.httpPort(), shown.group(1));
      generated.putOrigin("recorder", "rtsp://127.0.0.1:9");
      assertThat(generated.get("/api/v1/origins/library/access").body())
          .contains("[\"192.0.2.0/24\"]", "\"thisMachine\":true");
      assertThat(node.output()).doesNotContain("Upgrade:");
      try (var database = node.database();
          var sql = database.createStatement()) {
        sql.execute(
            "insert into origin values ('old', 'rtsp://127.0.0.1:9', 'u', 's3cret', 'tcp')");
        sql.execute("insert into upgrade_notice (message) values ('old is closed')");
      }
      List<ProcessHandle> orphans = node.processes();
      String backup = node.home().resolveSibling("backup.tar.gz").toString();
      assertRefused(node.command("backup", backup), "in use by a node");

      node.killLauncher();
      assertRefused(node.command("backup", backup), "killed launcher");
      node.env("LAMINA_ADMIN_PASSWORD", "for one run").start();
      assertThat(generated.get("/api/v1/account").status()).isEqualTo(401);
      assertThat(node.home().resolve("secrets/admin-password")).doesNotExist();
      var given = new Api(node.httpPort(), "for one run");
      String change = "{\"currentPassword\": \"for one run\", \"password\": \"chosen by admin\"}";
      assertThat(given.send("PUT", "/api/v1/account/password", change).status()).isEqualTo(204);
      var api = new Api(node.httpPort(), "chosen by admin");

      assertThat(orphans).isNotEmpty().noneMatch(LifeCycleIT::runs);
      assertThat(node.output()).contains("killed launcher").doesNotContain(shown.group(1));
      assertThat(node.output()).contains("Upgrade: old is closed");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> node.log().contains("Upgrade: old is closed"));
      assertThat(api.get("/api/v1/origins").body()).contains("library", "recorder");
      assertThat(api.get("/api/v1/origins/old").json().getString("username")).isEqualTo("u");
      try (var database = node.database();
          var sql = database.createStatement();
          var rows = sql.executeQuery("select json_agg(o)::text from origin o")) {
        assertThat(rows.next()).isTrue();
        assertThat(rows.getString(1)).contains("\"old\"").doesNotContain("s3cret");
      }
      // The built-in library gets its name back.
      assertThat(api.send("DELETE", "/api/v1/origins/library", "").status()).isEqualTo(204);
      assertPlaysTheSample(node);
      await().atMost(Duration.ofMinutes(2)).until(() -> cachedBytes(api) > 0);
      List<ProcessHandle> processes = node.processes();

      try (var viewer = new Socket(InetAddress.getLoopbackAddress(), node.rtspPort())) {
        assertThat(setUp(viewer, node.rtspUrl("library", "sample.mp4"))).contains(" 200 ");
        assertThat(node.stop()).isZero();
      }

      assertThat(node.log()).doesNotContain("in its queue", "in their queue");
      assertThat(processes).isNotEmpty().noneMatch(LifeCycleIT::runs);
      assertThat(node.home().resolve("run").toFile().list()).containsExactly("lock");
      assertThat(node.log()).doesNotContain(" SEVERE ", "s3cret");
      assertThat(Files.readString(node.home().resolve("logs/postgres.log")))
          .doesNotContain("not properly shut down")
          .endsWith("database system is shut down\n");

      assertDone(node.command("backup", backup));
      assertRefused(node.command("restore", backup), "holds data");
      Files.move(node.home(), node.home().resolveSibling("lost"));
      assertDone(node.command("restore", backup));
      node.withoutArguments().env("LAMINA_ADMIN_PASSWORD", "").start();

      assertThat(node.output()).doesNotContain("Password");
      assertThat(generated.get("/api/v1/account").status()).isEqualTo(401);
      assertThat(given.get("/api/v1/account").status()).isEqualTo(401);

      assertThat(api.get("/api/v1/origins/old").json().getString("username")).isEqualTo("u");
      assertThat(api.get("/api/v1/reports/viewings").body())
          .contains("sample.mp4", "the node stopped\"");
      assertThat(cachedBytes(api)).isZero();
      assertThat(node.output() + node.log()).doesNotContain("Upgrade:");
      assertPlaysTheSample(node);
      assertThat(node.log()).doesNotContain(" SEVERE ");
      assertDone(node.command("simulate", "--help"));
      assertRefused(node.command("test"), "needs a checkout");
    }
  }

  /** Returns the status line. */
  private static String setUp(Socket viewer, String title) throws IOException {
    String request =
        "SETUP " + title + "/trackID=0 RTSP/1.0\r\nCSeq: 1\r\nTransport: RTP/AVP/TCP\r\n\r\n";
    viewer.getOutputStream().write(request.getBytes(UTF_8));
    return new BufferedReader(new InputStreamReader(viewer.getInputStream(), UTF_8)).readLine();
  }

  private static void assertPlaysTheSample(Node node) throws Exception {
    String file = node.home().resolve("library/sample.mp4").toString();
    List<String> played =
        Ffmpeg.play(node.rtspUrl("library", "sample.mp4"), "tcp", "-t", "2").pictures();

    assertThat(played).hasSizeGreaterThan(25);
    assertThat(Ffmpeg.read(List.of("-i", file)).pictures())
        .startsWith(played.subList(0, 25).toArray(String[]::new));
  }

  private static long cachedBytes(Api api) throws Exception {
    return api.get("/api/v1/cache").json().getJsonNumber("cachedBytes").longValue();
  }

  private static void assertDone(Node.Outcome outcome) {
    assertThat(outcome.status()).as(outcome.output()).isZero();
  }

  private static void assertRefused(Node.Outcome outcome, String cause) {
    assertThat(outcome.output()).startsWith("lamina: ").contains(cause);
    assertThat(outcome.status()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"server, Payara", "postgres, PostgreSQL"})
  void theDeathOfOnePartEndsTheNode(String process, String name) throws Exception {
    try (Node node = new Node().launch()) {
      await().atMost(Duration.ofMinutes(3)).until(() -> node.output().contains("Deploying"));
      List<ProcessHandle> processes = node.processes();

      node.process(process).forEach(ProcessHandle::destroyForcibly);

      assertThat(node.awaitExit()).isEqualTo(1);
      assertThat(node.output()).contains("lamina: " + name + " was ended by signal 9");
      await().until(() -> processes.stream().noneMatch(LifeCycleIT::runs));
    }
  }

  /** Java counts a process as alive until it is reaped, but its program is gone before. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && Files.exists(Path.of("/proc/" + process.pid() + "/exe"));
  }
}
