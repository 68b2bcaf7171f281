package org.lamina.e2e.video;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** A small cache on a running node. Each title is the lecture, of 1.7 MB, under another query. */
class ReplacementIT {
  private static final long LIMIT = 4_500_000;

  private final ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
  private final AtomicLong mostOnDisk = new AtomicLong();
  private Site site;
  private Node own;

  @AfterEach
  void restoreThePolicy() throws Exception {
    watch.shutdownNow();
    set("\"cacheBytes\":null,\"replacement\":null,\"prefetch\":null");
    site.close();
    if (own != null) {
      own.close();
    }
  }

  /** The simulator starts with no knowledge of the site's viewers, so the node must too. */
  @Test
  void theSimulatorMatchesTheNodeAndAScanLeavesThePopularTitleWhole() throws Exception {
    own = new Node().start();
    site = new Site(own, StockOrigin.shared(), "");
    set("\"cacheBytes\":" + LIMIT);
    Future<?> watching =
        watch.scheduleWithFixedDelay(
            () -> mostOnDisk.accumulateAndGet(site.diskBytes(), Math::max), 0, 50, MILLISECONDS);
    // Title 0 is the favourite. A viewer starts every 3 s; those marked leave after so many
    // seconds.
    long delivered =
        play(
            3, "0", "1", "0:5", "2:3", "0", "3", "1:7", "0", "4:3", "2", "0:9", "1", "5:5", "0",
            "3:3", "1:5");
    double onNode = site.link.mediaBytes() / (double) delivered;
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                site.node
                        .api()
                        .get("/api/v1/reports/history.csv?origin=" + site.name)
                        .body()
                        .lines()
                        .skip(1)
                        .map(row -> row.split(",", 2)[0])
                        .distinct()
                        .count()
                    == 16);
    double simulated = simulate();
    System.out.printf("origin byte ratio: %.3f on the node, %.3f simulated%n", onNode, simulated);
    assertThat(simulated).isCloseTo(onNode, within(0.05));

    play(1, "10", "11", "12", "13", "14", "15", "16", "17");
    assertThat(site.title("lecture.mp4?n=0").getJsonNumber("meanQuality").doubleValue())
        .isEqualTo(4);
    assertThat(watching).isNotDone();
    assertThat(mostOnDisk.get()).isBetween(LIMIT * 8 / 10, LIMIT);
  }

  @Test
  void policiesChangeUnderViewersWhoNoticeNothingAndALoweredLimitHolds() throws Exception {
    site = new Site();
    set("\"cacheBytes\":" + LIMIT);
    await().until(() -> site.diskBytes() <= LIMIT);
    Together.forEach(Clips.ALL, StockOrigin::recording);
    Iterator<String> changes =
        Stream.of(
                "rejaie mocha",
                "rejaie-heads w-llf",
                "rejaie-blocks u-llf",
                "taniguchi window",
                "title-lru u-sg-llf",
                "segment-lru tu-sg-llf",
                "default u-ll-sgf",
                "rejaie none")
            .map(pair -> "\"replacement\":\"" + pair.replace(" ", "\",\"prefetch\":\"") + "\"")
            .iterator();
    Together.forEach(
        Clips.ALL,
        clip -> {
          try (Player player = new Player(site.url(clip)).play("npt=0-")) {
            for (int second = 2; clip.equals("camera.mp4") && changes.hasNext(); second++) {
              player.until(second);
              set(changes.next());
            }
            player.toEnd().assertSameAs(StockOrigin.recording(clip));
          }
        });
    site.awaitIdle();
    assertThat(site.diskBytes()).isBetween(1_000_001L, LIMIT);

    set("\"cacheBytes\":1000000");
    await().until(() -> site.diskBytes() <= 1_000_000);
    Together.forEach(
        Clips.ALL,
        clip -> Player.playWhole(site.url(clip)).assertSameAs(StockOrigin.recording(clip)));
    assertThat(site.diskBytes()).isBetween(1L, 1_000_000L);
  }

  /** Plays a workload to its end, and returns the bytes that the viewers got. */
  private long play(int secondsApart, String... viewings) throws Exception {
    ScheduledExecutorService viewers = Executors.newScheduledThreadPool(viewings.length);
    List<Future<Long>> played = new ArrayList<>();
    for (String viewing : viewings) {
      String[] parts = (viewing + ":99").split(":", 0);
      Callable<Long> viewer =
          () -> {
            try (Player player = new Player(site.url("lecture.mp4?n=" + parts[0]))) {
              return player.play("npt=0-").until(Double.parseDouble(parts[1])).bytes();
            }
          };
      played.add(viewers.schedule(viewer, (long) played.size() * secondsApart, SECONDS));
    }
    viewers.shutdown();
    long bytes = 0;
    for (Future<Long> viewing : played) {
      bytes += viewing.get();
    }
    site.awaitIdle();
    return bytes;
  }

  private double simulate() throws IOException, InterruptedException {
    List<String> rows =
        Command.run(
                List.of(
                    "env",
                    "LAMINA_ADMIN_PASSWORD=" + Node.PASSWORD,
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-jar",
                    Node.CHECKOUT.resolve("lab/target/lamina-lab.jar").toString(),
                    "simulate",
                    "history",
                    "--csv",
                    "--node",
                    "http://127.0.0.1:" + site.node.httpPort(),
                    "--origin",
                    site.name,
                    "--sizes",
                    String.valueOf(LIMIT),
                    "--out",
                    Node.DIST.resolveSibling("charts").toString()))
            .out()
            .lines()
            .toList();
    assertThat(rows.get(0)).startsWith("cache_bytes,policy,origin_byte_ratio,");
    return Double.parseDouble(
        rows.stream()
            .filter(row -> row.startsWith(LIMIT + ",default,"))
            .findFirst()
            .orElseThrow()
            .split(",", 0)[2]);
  }

  private void set(String fields) throws IOException, InterruptedException {
    assertThat(site.node.api().send("PATCH", "/api/v1/policy", "{" + fields + "}").status())
        .isEqualTo(200);
  }
}
