package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Node;

/** Recorders that play by the clock, scripted. */
class RecordingsIT {
  private static final String WINDOW = "cam?starttime=20200101T080000Z&endtime=20200101T080006Z";

  @TestFactory
  List<DynamicTest> recordings() throws IOException {
    Node.shared();
    return new Stories()
        .add("a clock range is a title, sought by clock or by npt", RecordingsIT::clock)
        .add(
            "a declared hole is passed over and not fetched again",
            () -> hole(false, 0, 3, 500, 503))
        .add(
            "ONVIF stamps place frames after a gap that nothing else shows",
            () -> hole(true, 0, 3, 500, 503))
        .add("footage may begin long after its window", () -> hole(true, 500, 503))
        .add(
            "timestamps that run on through a hole are stored only once corrected",
            RecordingsIT::runningOn)
        .add("live footage in place of a clock time is refused", RecordingsIT::liveInstead)
        .add(
            "a window that is answered with now is relayed and not stored",
            RecordingsIT::unconfirmed)
        .add("a window in the URL ends where it says", RecordingsIT::window)
        .add("a window that ends in the future is never complete", RecordingsIT::growing)
        .add("the past of a source with no end is relayed", RecordingsIT::endless)
        .add("an ONVIF player gets its own stamps", RecordingsIT::stamps)
        .add("an origin that lacks ONVIF's replay is asked without it", RecordingsIT::withoutReplay)
        .add("a metadata track is cached", RecordingsIT::metadata)
        .tests();
  }

  static Site site(Recorder recorder, String fields) throws IOException, InterruptedException {
    return new Site(Node.shared(), recorder.port(), fields);
  }

  /** Waits until all of a title is on disk, and cuts the link. */
  static void cutOnceStored(Site site, String path, double seconds) throws IOException {
    String sql =
        """
        select coalesce(sum(end_micros - start_micros), 0) / 1e6 from block join title on title.id = block.title_id
        where origin = ? and path = ?""";
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> Double.parseDouble(site.query(sql, site.name, path)) >= seconds);
    site.link.setDown(true);
  }

  private static void clock() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = site(recorder, "");
        Player player = new Player(site.url("cam"))) {
      assertThat(player.sdp()).contains("a=range:npt=0-6\r\n");
      Recording tail = player.play("clock=20200101T080003.5Z-").toEnd();
      assertThat(player.answered("Range")).isEqualTo("clock=20200101T080003Z-20200101T080006Z");
      assertThat(recorder.numbers(tail)).isEqualTo(recorder.pictures(3, 6));
      assertThat(recorder.numbers(player.play("npt=0-").toEnd()))
          .isEqualTo(recorder.pictures(0, 6));
      assertThat(recorder.asked("PLAY"))
          .allMatch(play -> play.header("Range").startsWith("clock=2020"));
      cutOnceStored(site, "cam", 6);
      assertThat(player.request("PLAY", "Range: clock=20200101T090000Z-").status()).isEqualTo(457);
      assertThat(recorder.numbers(player.play("clock=20200101T080001Z-20200101T080003Z").toEnd()))
          .startsWith(recorder.pictures(1, 3).toArray(Integer[]::new))
          .hasSizeLessThanOrEqualTo(51);
    }
  }

  private static void hole(boolean onvif, int... footage) throws Exception {
    try (Recorder recorder = new Recorder().recorded(footage);
        Site site = site(recorder, ",\"neverThin\":true")) {
      recorder.onvif = onvif;
      recorder.jumps = !onvif;
      if (onvif) {
        recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(503);
      }
      for (int viewing = 0; viewing < 2; viewing++) {
        Recording whole = Player.playWhole(site.url("cam"));
        assertThat(recorder.numbers(whole)).isEqualTo(recorder.pictures(0, 503));
        assertThat(whole.video().get(whole.video().size() - 1).time())
            .as("as shown")
            .isLessThan(6.1);
        cutOnceStored(site, "cam", 503);
      }
      assertThat(recorder.asked("PLAY"))
          .allMatch(play -> onvif == "onvif-replay".equals(play.header("Require")));
      try (Player player = new Player(site.url("cam"))) {
        assertThat(recorder.numbers(player.play(onvif ? "npt=501-" : "npt=200-").toEnd()))
            .isEqualTo(recorder.pictures(onvif ? 501 : 500, 503));
        assertThat(recorder.numbers(player.play("npt=502.5-", "Scale: -8").toEnd()))
            .isSortedAccordingTo(Comparator.reverseOrder())
            .startsWith(502 * Recorder.RATE)
            .endsWith(footage[0] * Recorder.RATE)
            .allMatch(number -> number % Recorder.RATE == 0);
      }
    }
  }

  private static void runningOn() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 3, 500, 506);
        Site site = site(recorder, "")) {
      recorder.jumps = false;
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 506));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam") >= 500);
      assertThat(StoredBlocks.assertFaithful(site, "cam", recorder)).isGreaterThan(1);
    }
  }

  private static void liveInstead() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = site(recorder, "");
        Player player = new Player(site.url("cam"))) {
      recorder.claimedRange = "npt=now-";
      Wire.Answer answer = player.request("PLAY", "Range: clock=20200101T080002Z-");
      assertThat(answer.status()).isEqualTo(457);
      assertThat(answer.body()).contains("may be sending live footage");
      assertThat(site.cachedBytes("cam")).isZero();
    }
  }

  private static void unconfirmed() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = site(recorder, "")) {
      recorder.range = null;
      recorder.claimedRange = "npt=now-";
      assertThat(recorder.numbers(Player.playWhole(site.url(WINDOW))))
          .isEqualTo(recorder.pictures(0, 6));
      site.awaitIdle();
      assertThat(site.cachedBytes(WINDOW)).isZero();
    }
  }

  private static void window() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 20);
        Site site = site(recorder, "")) {
      recorder.range = "npt=now-";
      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url(WINDOW))))
            .isEqualTo(recorder.pictures(0, 6));
        cutOnceStored(site, WINDOW, 6);
      }
    }
  }

  private static void growing() throws Exception {
    String path = "cam?starttime=2020_01_01_08_00_00&endtime=2099_01_01_08_00_00";
    try (Recorder recorder = new Recorder();
        Site site = site(recorder, "")) {
      Player.playWhole(site.url(path));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil(path) >= 4);
      site.awaitIdle();
      assertThat(site.listedUntil(path)).isEqualTo(4);
      recorder.footage = new int[] {0, 8};
      recorder.range = "npt=0-8";
      assertThat(recorder.numbers(Player.playWhole(site.url(path))))
          .isEqualTo(recorder.pictures(0, 8));
    }
  }

  private static void endless() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 600);
        Site site = site(recorder, "")) {
      recorder.range = null;
      try (Player past = new Player(site.url("other"))) {
        assertThat(recorder.numbers(past.play("clock=20200101T080500.5Z-").until(305)))
            .startsWith(recorder.pictures(300, 305).toArray(Integer[]::new));
        assertThat(past.answered("Range")).isEqualTo("clock=20200101T080500Z-");
        recorder.claimedRange = "npt=0-";
        assertThat(past.request("PLAY", "Range: clock=20200101T080100Z-").status()).isEqualTo(457);
      }
      assertThat(site.title("other")).isNull();
    }
  }

  private static void stamps() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = site(recorder, "")) {
      recorder.onvif = true;
      try (Player player = new Player(site.url("cam"))) {
        player.play("npt=0-").until(1);
        assertThat(player.extensions()).as("the origin's stamps").isEmpty();
        Recording got = player.play("clock=20200101T080004Z-", "Require: onvif-replay").toEnd();
        assertThat(recorder.numbers(got)).isEqualTo(recorder.pictures(4, 6));
        long second = Recorder.EPOCH.getEpochSecond() + 2_208_988_800L + 4;
        int cseq = Integer.parseInt(player.answered("CSeq"));
        assertThat(player.extensions()).hasSize(50);
        assertThat(player.extensions().get(0))
            .isEqualTo(
                ByteBuffer.allocate(16)
                    .putInt(0xabac0003)
                    .putLong(second << 32)
                    .put((byte) 0xa0)
                    .put((byte) cseq)
                    .clear());
        assertThat(player.extensions().get(25).getLong(4)).isEqualTo((second + 1) << 32);
      }
    }
  }

  private static void withoutReplay() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 2);
        Site site = site(recorder, "")) {
      recorder.onvif = true;
      recorder.interfere =
          request -> request.header("Require") == null ? null : "551 Option not supported";
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 2));
    }
  }

  private static void metadata() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = site(recorder, "")) {
      recorder.metadata = true;
      Recording cold = Player.playWhole(site.url("cam"));
      assertThat(cold.tracks().get(1))
          .extracting(frame -> Math.round(10 * frame.time()))
          .containsExactly(4L, 24L, 44L);
      cutOnceStored(site, "cam", 6);
      Player.playWhole(site.url("cam")).assertSameAs(cold);
    }
  }
}
