package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.lamina.e2e.Node;

/** A minute without PostgreSQL: for half of it the server hangs, and then it refuses Lamina. */
final class Outage {
  private static final String CACHED = "lecture.mp4";
  private static final String KNOWN = "camera.mp4";
  private static final Duration HALF = Duration.ofSeconds(30);

  private final Site site;

  /** The port and the bytes of each viewing. */
  private final List<String> viewings = new CopyOnWriteArrayList<>();

  /** Has the node learn of two titles, and cache one. */
  Outage(Site site) throws Exception {
    this.site = site;
    try (Wire wire = new Wire(site.node.rtspPort())) {
      assertThat(wire.ask("DESCRIBE", site.url(KNOWN)).status()).isEqualTo(200);
    }
    site.preload(CACHED, "");
    site.awaitStored(CACHED);
  }

  void story() throws Exception {
    String url = site.node.chosen("db.url").replaceFirst("/lamina$", "/postgres");
    String password = Files.readString(site.node.home().resolve("secrets/postgres-password"));
    try (Connection superuser = DriverManager.getConnection(url, "postgres", password.strip());
        Statement sql = superuser.createStatement();
        Player before = new Player(site.url(CACHED))) {
      before.play("npt=0-").until(1);
      sql.execute("alter database lamina allow_connections false");
      try {
        try {
          signal(site.node, "STOP");
          Together.forEach(List.<Case>of(() -> finish(before, CACHED), this::watch), Case::run);
        } finally {
          signal(site.node, "CONT");
        }
        sql.execute(
            "select pg_terminate_backend(pid) from pg_stat_activity where datname = 'lamina'");
        watch();
        assertThatThrownBy(site.node::database).hasMessageContaining("not currently accepting");
        try (Player across = new Player(site.url(CACHED))) {
          across.play("npt=8-").until(9);
          sql.execute("alter database lamina allow_connections true");
          finish(across, CACHED);
        }
      } finally {
        sql.execute("alter database lamina allow_connections true");
      }
    }
    String audit =
        """
        select coalesce(string_agg(port || ':' || case when ended_at is null or interrupted then -1 else bytes end, ' '), '')
        from viewing where origin = ?""";
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(site.query(audit, site.name).split(" ", 0))
                    .containsExactlyInAnyOrderElementsOf(viewings));
  }

  /** Starts one viewing of each title after another, for half of the outage. */
  private void watch() throws InterruptedException {
    long end = System.nanoTime() + HALF.toNanos();
    Together.forEach(
        List.of(CACHED, KNOWN),
        clip -> {
          while (System.nanoTime() - end < 0) {
            try (Player player = new Player(site.url(clip))) {
              finish(player.play("npt=9-"), clip);
            }
          }
        });
  }

  private void finish(Player player, String clip) throws Exception {
    Recording got = player.toEnd();
    got.assertPartOf(StockOrigin.recording(clip));
    assertThat(got.video().stream().mapToDouble(Recording.Frame::time).max().orElse(0))
        .isGreaterThan(11.9);
    assertThat(player.request("TEARDOWN").status()).isEqualTo(200);
    viewings.add(player.localPort() + ":" + got.bytes());
  }

  /** To the node's PostgreSQL, and then to its children, of which one may just have ended. */
  static void signal(Node node, String name) throws Exception {
    ProcessHandle server = node.process("postgres").findFirst().orElseThrow();
    Command.run(List.of("sh", "-c", "kill -" + name + " " + server.pid()));
    String children =
        server.descendants().map(child -> "" + child.pid()).collect(Collectors.joining(" "));
    Command.run(List.of("sh", "-c", "kill -" + name + " " + children + " || true"));
  }
}
