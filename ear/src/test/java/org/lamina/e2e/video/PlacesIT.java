package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Node;

/** Footage is stored, and shown, only at the place that it is proved to have. */
class PlacesIT {
  private static final String START = "cam?starttime=20200101T080002Z";
  private static final String WINDOW = "cam?starttime=20200101T080000Z&endtime=20200101T080010Z";

  @TestFactory
  List<DynamicTest> places() throws IOException {
    Node.shared();
    return new Stories()
        .add("a leap that a second fetch does not repeat is filled in", () -> leap(18))
        .add("so is a leap back", () -> leap(1))
        .add("and a leap over one picture", PlacesIT::shortLeap)
        .add("a variable frame rate costs one second fetch", PlacesIT::droppedPictures)
        .add("a gap that a second fetch repeats is believed", PlacesIT::gap)
        .add("an origin whose sessions share a reader gets one for a title", PlacesIT::sharedReader)
        .add(
            "a live source that answers npt=0 is refused",
            () -> live(WINDOW, recorder -> recorder.claimedRange = "npt=0.000-"))
        .add(
            "one that answers npt=now",
            () ->
                live(
                    WINDOW,
                    recorder -> {
                      recorder.claimedRange = "npt=now-";
                      recorder.gop = 100;
                    }))
        .add(
            "one that echoes the clock time",
            () -> live(WINDOW, recorder -> recorder.echoes = true))
        .add(
            "one that answers with no Range",
            () -> live(WINDOW, recorder -> recorder.claimedRange = ""))
        .add(
            "one that refuses every clock time",
            () ->
                live(
                    WINDOW,
                    recorder -> {
                      recorder.claimedRange = "npt=now-";
                      recorder.gop = 100;
                      recorder.interfere =
                          request ->
                              String.valueOf(request.header("Range")).startsWith("clock")
                                  ? "457 Invalid Range"
                                  : null;
                    }))
        .add(
            "one whose GOP outlasts the window",
            () ->
                live(
                    WINDOW,
                    recorder -> {
                      recorder.echoes = true;
                      recorder.gop = 300;
                    }))
        .add("one with no end in its URL", () -> live(START, recorder -> recorder.echoes = true))
        .add(
            "one with a window in local time",
            () ->
                live(
                    "cam?starttime=2020_01_01_08_00_00&endtime=2020_01_01_08_00_10",
                    recorder -> recorder.echoes = true))
        .add(
            "a recorder that echoes its window is cached",
            () ->
                cached(
                    WINDOW,
                    recorder -> {
                      recorder.range = null;
                      recorder.echoes = true;
                    }))
        .add(
            "so is one that answers with no Range",
            () ->
                cached(
                    WINDOW,
                    recorder -> {
                      recorder.range = null;
                      recorder.claimedRange = "";
                    }))
        .add("a start time with no end is a recording", () -> openEnded(null))
        .add(
            "also if its range is empty",
            () -> openEnded("clock=20200101T080002Z-20200101T080002Z"))
        .add("rtptime=0 is placed by sender reports", () -> twoTracks("0", true))
        .add("and by a play from the start", () -> twoTracks("0", false))
        .add("so are two tracks with no RTP-Info", () -> twoTracks("", true))
        .add("a preload completes a title whose seeks cannot be placed", PlacesIT::fromTheStart)
        .add("a doubted key frame proves nothing", PlacesIT::doubt)
        .add("an undeclared hole whose timestamps run on is found", PlacesIT::undeclaredHole)
        .add("also at an origin with one session", PlacesIT::oneSession)
        .add("and hides no early end", PlacesIT::endAfterAHole)
        .add("so is a hole of one picture", () -> shortHole(1, 125))
        .add("and a short one before the last key frame", () -> shortHole(5, 325))
        .add("also where the recorder plays on past its window", PlacesIT::holeInAWindow)
        .add("a recorder with inexact times is cached, and fails no viewing", PlacesIT::inexact)
        .add("the first viewer's clock is corrected, and the audit says so", PlacesIT::corrected)
        .add("a first viewer who goes by the clock gets an error", PlacesIT::byTheClock)
        .add("a recent hole is asked for again", PlacesIT::recentHole)
        .add("the long GOP in which a seek lands is stored", PlacesIT::longGop)
        .tests();
  }

  private static void leap(int to) throws Exception {
    try (Recorder recorder = new Recorder().film(20);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.sound = true;
      recorder.faults =
          (play, picture) ->
              play == 0 && picture == 130 ? new Recorder.LeapTo(to * Recorder.RATE) : null;
      playsAndIsCached(site, "cam", recorder, 20);
      assertThat(site.troubles("cam")).contains("leapt from 5.16 s to " + to + " s");
    }
  }

  private static void shortLeap() throws Exception {
    try (Recorder recorder = new Recorder().film(10);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.faults =
          (play, picture) -> play == 0 && picture == 130 ? new Recorder.LeapTo(131) : null;

      playsAndIsCached(site, "cam", recorder, 10);
      assertThat(site.troubles("cam")).contains("leapt from 5.16 s to 5.24 s");
    }
  }

  private static void droppedPictures() throws Exception {
    try (Recorder recorder = new Recorder().film(10);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.hole = new int[] {60, 63};
      recorder.waits = true;

      playsAndIsCached(site, "cam", recorder, 10);
      assertThat(recorder.asked("PLAY")).hasSize(2);
    }
  }

  private static void playsAndIsCached(Site site, String path, Recorder recorder, int seconds)
      throws Exception {
    for (int viewing = 0; viewing < 2; viewing++) {
      Recording got = Player.playWhole(site.url(path));
      assertThat(recorder.numbers(got)).isEqualTo(recorder.pictures(0, seconds));
      assertThat(got.tracks()).allMatch(track -> track.size() == got.video().size());
      RecordingsIT.cutOnceStored(site, path, seconds);
    }
    assertThat(StoredBlocks.assertFaithful(site, path, recorder)).isPositive();
  }

  private static void gap() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 3, 500, 503);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(503);
      playsAndIsCached(site, "cam", recorder, 503);
    }
  }

  private static void sharedReader() throws Exception {
    try (Recorder recorder = new Recorder().film(24);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN);
        Player first = new Player(site.url("cam"))) {
      recorder.sharesReader = true;
      first.play("npt=0-").until(5);
      try (Player second = new Player(site.url("cam"))) {
        assertThat(recorder.numbers(second.play("npt=18-").toEnd()))
            .isEqualTo(recorder.pictures(18, 24));
      }

      assertThat(recorder.numbers(first.toEnd())).isEqualTo(recorder.pictures(0, 24));
      assertThat(site.troubles("cam")).contains("one session for each title");
      try (Player holder = new Player(site.url("other"));
          Player late = new Player(site.url("other"))) {
        holder.play("npt=0-");
        assertThat(late.request("PLAY", "Range: npt=20-").status()).isEqualTo(453);
      }
      site.awaitIdle();
      playsAndIsCached(site, "cam", recorder, 24);
    }
  }

  private static void live(String path, Consumer<Recorder> habit) throws Exception {
    try (Recorder camera = new Recorder().recorded(0, 600);
        Site site = RecordingsIT.site(camera, "")) {
      camera.range = "npt=now-";
      camera.live = true;
      habit.accept(camera);
      try (Player player = new Player(site.url(path))) {
        assertThat(player.request("PLAY", "Range: npt=0.000-").status()).isEqualTo(457);
      }
      site.awaitIdle();
      assertThat(site.cachedBytes(path)).isZero();
      assertThat(site.troubles(path)).contains("live footage");
    }
  }

  private static void cached(String path, Consumer<Recorder> habit) throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 30);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      habit.accept(recorder);
      playsAndIsCached(site, path, recorder, 10);
    }
  }

  private static void openEnded(String range) throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 12);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = range;
      try (Player first = new Player(site.url(START))) {
        first.play("npt=0-").until(7);
        assertThat(recorder.numbers(Player.playWhole(site.url(START))))
            .isEqualTo(recorder.pictures(2, 12));
        assertThat(recorder.numbers(first.toEnd())).isEqualTo(recorder.pictures(2, 12));
      }
    }
  }

  /** With reports, a second fill can go on from the first one's blocks. */
  private static void twoTracks(String rtpTime, boolean reports) throws Exception {
    try (Recorder recorder = new Recorder().film(14);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.sound = true;
      recorder.rtpTime = rtpTime;
      recorder.reports = reports;
      recorder.faults =
          (play, picture) -> reports && play == 0 && picture == 180 ? new Recorder.HangUp() : null;
      playsAndIsCached(site, "cam", recorder, 14);
      try (Player player = new Player(site.url("cam"))) {
        Recording tail = player.play("npt=11.5-").toEnd();
        assertThat(recorder.numbers(tail)).isEqualTo(recorder.pictures(11, 14));
        assertThat(tail.tracks().get(1)).hasSize(75);
      }
    }
  }

  private static void fromTheStart() throws Exception {
    try (Recorder recorder = new Recorder().film(10);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.sound = true;
      recorder.echoes = true;
      recorder.faults =
          (play, picture) -> play == 0 && picture == 130 ? new Recorder.HangUp() : null;
      site.preload("cam", "");
      await()
          .atMost(Duration.ofMinutes(2))
          .pollInterval(Duration.ofSeconds(1))
          .until(() -> site.listedUntil("cam") == 10);
      playsAndIsCached(site, "cam", recorder, 10);
    }
  }

  /** The seek's fill is most of a GOP off, and breaks off; the next goes on from its key frame. */
  private static void doubt() throws Exception {
    try (Recorder recorder = new Recorder().film(14);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.echoes = true;
      recorder.faults =
          (play, picture) -> play == 0 && picture == 190 ? new Recorder.HangUp() : null;
      try (Player player = new Player(site.url("cam"))) {
        assertThat(recorder.numbers(player.play("npt=3.7-").toEnd()))
            .isEqualTo(recorder.pictures(3, 14));
      }
      site.awaitIdle();
      StoredBlocks.assertFaithful(site, "cam", recorder);
      assertThat(site.troubles("cam")).contains("do not prove where");
      playsAndIsCached(site, "cam", recorder, 14);
    }
  }

  private static Recorder runningOn() throws IOException {
    Recorder recorder = new Recorder().recorded(0, 5, 12, 20);
    recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(20);
    recorder.jumps = false;
    return recorder;
  }

  private static void undeclaredHole() throws Exception {
    try (Recorder recorder = runningOn();
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 20));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam") >= 12);
      StoredBlocks.assertFaithful(site, "cam", recorder);
      assertThat(site.troubles("cam")).contains("timestamps run on");
      playsAndIsCached(site, "cam", recorder, 20);
    }
  }

  private static Recorder withAShortHole(int seconds, int pictures, int key) throws IOException {
    Recorder recorder = new Recorder().recorded(0, seconds);
    recorder.hole = new int[] {key - pictures, key};
    recorder.jumps = false;
    return recorder;
  }

  private static void shortHole(int pictures, int key) throws Exception {
    try (Recorder recorder = withAShortHole(14, pictures, key);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 14));
      assertShownAsWrong(site);

      playsAndIsCached(site, "cam", recorder, 14);
    }
  }

  private static void holeInAWindow() throws Exception {
    try (Recorder recorder = withAShortHole(30, 5, 225);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(10);
      Player.playWhole(site.url("cam"));
      assertShownAsWrong(site);

      playsAndIsCached(site, "cam", recorder, 10);
    }
  }

  private static void inexact() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 14);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN);
        Player player = new Player(site.url("cam"))) {
      recorder.misstates = picture -> picture / Recorder.RATE * 7 % 11 * 0.015;

      assertThat(recorder.numbers(player.play("clock=" + Recorder.clock(0) + "-").toEnd()))
          .isEqualTo(recorder.pictures(0, 14));
      RecordingsIT.cutOnceStored(site, "cam", 14);
      assertThat(StoredBlocks.assertFaithful(site, "cam", recorder)).isEqualTo(7);
    }
  }

  private static void corrected() throws Exception {
    try (Recorder recorder = withAShortHole(20, 10, 50);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      Recording got = Player.playWhole(site.url("cam"));

      assertThat(recorder.numbers(got)).isEqualTo(recorder.pictures(0, 20));
      assertThat(got.video().get(got.video().size() - 1).time()).isCloseTo(19.96, within(0.005));
      assertShownAsWrong(site);
      StoredBlocks.assertFaithful(site, "cam", recorder);
    }
  }

  private static void byTheClock() throws Exception {
    try (Recorder recorder = withAShortHole(20, 10, 50);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN);
        Player player = new Player(site.url("cam"))) {
      assertThatThrownBy(player.play("clock=" + Recorder.clock(0) + "-")::toEnd)
          .isInstanceOf(EOFException.class);
      assertShownAsWrong(site);
    }
  }

  private static void assertShownAsWrong(Site site) throws Exception {
    String sql =
        "select count(*) from viewing where origin = ? and failed and cause like '%wrong clock times'";
    await().atMost(Duration.ofMinutes(1)).until(() -> site.query(sql, site.name).equals("1"));
    assertThat(site.node.log())
        .containsPattern("viewing of " + site.name + "/cam ended: .*wrong clock times");
  }

  private static void oneSession() throws Exception {
    try (Recorder recorder = runningOn();
        Site site = RecordingsIT.site(recorder, ",\"maxSessions\":1" + Site.NEVER_THIN)) {

      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 20));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam") >= 12);
      StoredBlocks.assertFaithful(site, "cam", recorder);
      assertThat(recorder.asked("PLAY")).hasSizeGreaterThan(2);
      assertThat(recorder.mostSessions()).isOne();
    }
  }

  private static void endAfterAHole() throws Exception {
    try (Recorder recorder = runningOn();
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN);
        Player player = new Player(site.url("cam"))) {
      recorder.faults =
          (play, picture) -> picture == 16 * Recorder.RATE + 10 ? new Recorder.End() : null;
      assertThatThrownBy(player.play("npt=0-")::toEnd).isInstanceOf(EOFException.class);
      assertThat(recorder.numbers(player.recording()))
          .startsWith(recorder.pictures(0, 16).toArray(Integer[]::new));
    }
  }

  /** Ten seconds of earlier today, which lack the four from 3 s on and do not say so. */
  static Recorder withARecentHole() throws IOException {
    Instant epoch = Instant.now().minus(Duration.ofHours(13)).truncatedTo(ChronoUnit.SECONDS);
    Recorder recorder = new Recorder().recorded(0, 3, 7, 10);
    recorder.later = Duration.between(Recorder.EPOCH, epoch).toSeconds();
    recorder.range =
        "clock="
            + Recorder.clock((double) recorder.later)
            + "-"
            + Recorder.clock(recorder.later + 10.0);
    return recorder;
  }

  private static void recentHole() throws Exception {
    try (Recorder recorder = withARecentHole();
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 10));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam") == 10);
      recorder.footage = new int[] {0, 10};
      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () ->
                  recorder
                      .numbers(Player.playWhole(site.url("cam")))
                      .equals(recorder.pictures(0, 10)));
      playsAndIsCached(site, "cam", recorder, 10);
    }
  }

  private static void longGop() throws Exception {
    try (Recorder recorder = new Recorder().film(30);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.gop = 225;
      recorder.sound = true;
      try (Player player = new Player(site.url("cam"))) {
        player.play("npt=13-").until(19);
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  site.query(
                          "select count(*) from block join title on title.id = block.title_id where origin = ? and start_micros = 9000000",
                          site.name)
                      .equals("1"));
      assertThat(recorder.asked("PLAY")).hasSize(1);
      playsAndIsCached(site, "cam", recorder, 30);
    }
  }
}
