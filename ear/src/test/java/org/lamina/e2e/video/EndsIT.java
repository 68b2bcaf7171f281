package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Node;

/** A viewing ends normally only where its title does. */
class EndsIT {
  @TestFactory
  List<DynamicTest> ends() throws IOException {
    Node.shared();
    return new Stories()
        .add("slides 15 s apart all come, and are cached", EndsIT::slides)
        .add("so does a recording whose gap is waited out", EndsIT::waitedOut)
        .add(
            "an origin that always hangs up at one place ends no viewing normally",
            () -> failsForGood(130))
        .add("not even in the title's last second", () -> failsForGood(235))
        .add("an origin that answers and has stalled is asked again", EndsIT::stalled)
        .add("an early end that a second fetch does not repeat is passed", () -> earlyEnd(false))
        .add("also one that lacks only the last picture", EndsIT::lastPicture)
        .add("a BYE that overtakes the last pictures loses none", EndsIT::overtaken)
        .add("one that it repeats is a failure if a seek finds more", () -> earlyEnd(true))
        .add("and else the end of the footage", EndsIT::shortFootage)
        .add("a recorder that ends its session at a gap is followed over it", EndsIT::endsAtAGap)
        .add("lost pictures are counted, with the cause", EndsIT::losses)
        .add("ffmpeg reports a failure over TCP", () -> ffmpeg("tcp"))
        .add("and over UDP", () -> ffmpeg("udp"))
        .tests();
  }

  private static void slides() throws Exception {
    try (Recorder recorder = new Recorder().film(45);
        Site site = RecordingsIT.site(recorder, "")) {
      recorder.apart = 15 * Recorder.RATE;
      recorder.waits = true;
      assertThat(recorder.numbers(Player.playWhole(site.url("cam")))).containsExactly(0, 375, 750);
      RecordingsIT.cutOnceStored(site, "cam", 45);
      assertThat(recorder.asked("PLAY")).hasSize(1);
      assertThat(StoredBlocks.assertFaithful(site, "cam", recorder)).isEqualTo(3);
    }
  }

  private static void waitedOut() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 3, 18, 21);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(21);
      recorder.waits = true;
      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 21));
        RecordingsIT.cutOnceStored(site, "cam", 21);
      }
    }
  }

  private static void failsForGood(int at) throws Exception {
    try (Recorder recorder = new Recorder().film(10);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.faults = (play, picture) -> picture == at ? new Recorder.HangUp() : null;
      assertFails(site, recorder, at, "the origin closed the connection");
    }
  }

  private static void assertFails(Site site, Recorder recorder, int pictures, String cause)
      throws Exception {
    try (Player player = new Player(site.url("cam"))) {
      assertThatThrownBy(player.play("npt=0-")::toEnd).isInstanceOf(EOFException.class);
      assertThat(recorder.numbers(player.recording()))
          .isEqualTo(IntStream.range(0, pictures).boxed().toList());
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                site.query(
                        "select count(*) from viewing where origin = ? and failed and cause = ?",
                        site.name,
                        cause)
                    .equals("1"));
    assertThat(site.node.log()).contains("viewing of " + site.name + "/cam ended: " + cause);
    assertThat(site.troubles("cam")).contains(cause);
    assertThat(site.listedUntil("cam")).isLessThan(pictures / (double) Recorder.RATE);
  }

  private static void stalled() throws Exception {
    try (Recorder recorder = new Recorder().film(600);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN);
        Player player = new Player(site.url("cam"))) {
      recorder.faults =
          (play, picture) -> play == 0 && picture == 80 ? new Recorder.Stall(600_000) : null;
      assertThat(recorder.numbers(player.play("npt=0-").until(5)))
          .startsWith(recorder.pictures(0, 5).toArray(Integer[]::new));
    }
  }

  private static void earlyEnd(boolean always) throws Exception {
    try (Recorder recorder = new Recorder().film(10);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.faults =
          (play, picture) -> picture == 130 && (always || play == 0) ? new Recorder.End() : null;
      if (always) {
        assertFails(site, recorder, 130, "the origin ended the title early");
      } else {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 10));
      }
    }
  }

  private static void lastPicture() throws Exception {
    try (Recorder recorder = new Recorder().film(6);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.sound = true;
      recorder.faults = (play, picture) -> picture == 149 && play == 0 ? new Recorder.End() : null;

      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 6));
        RecordingsIT.cutOnceStored(site, "cam", 6);
      }
    }
  }

  private static void overtaken() throws Exception {
    try (Recorder recorder = new Recorder().film(4);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.faults = (play, picture) -> picture == 96 ? new Recorder.OvertakingEnd() : null;
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(recorder.pictures(0, 4));
    }
  }

  private static void shortFootage() throws Exception {
    try (Recorder recorder = new Recorder().film(5);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = "npt=0-10";
      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 5));
        RecordingsIT.cutOnceStored(site, "cam", 10);
      }
      assertThat(site.troubles("cam")).contains("no footage after 4.96 s");
    }
  }

  private static void endsAtAGap() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 5, 100, 104);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.range = "clock=" + Recorder.clock(0) + "-" + Recorder.clock(104);
      Set<Integer> beforeTheGap = ConcurrentHashMap.newKeySet();
      recorder.faults =
          (play, picture) -> {
            if (picture < 125) {
              beforeTheGap.add(play);
            }
            return picture == 2500 && beforeTheGap.contains(play) ? new Recorder.End() : null;
          };
      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 104));
        RecordingsIT.cutOnceStored(site, "cam", 104);
      }
    }
  }

  private static void losses() throws Exception {
    try (Recorder recorder = new Recorder().film(8);
        Site site = RecordingsIT.site(recorder, Site.NEVER_THIN)) {
      recorder.faults = (play, picture) -> picture % 50 == 15 ? new Recorder.Loss() : null;
      assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
          .isEqualTo(
              recorder.pictures(0, 8).stream()
                  .filter(picture -> picture % 50 < 15 || picture % 50 >= 25)
                  .toList());
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  site.query(
                          "select count(*) from viewing where origin = ? and ended_at is not null",
                          site.name)
                      .equals("1"));
      assertThat(
              Integer.parseInt(
                  site.query("select lost_pictures from viewing where origin = ?", site.name)))
          .isBetween(36, 40);
      assertThat(site.troubles("cam")).contains("packets were lost");
      assertThat(site.cachedBytes("cam")).isZero();
    }
  }

  private static void ffmpeg(String transport) throws Exception {
    try (Site site = new Site()) {
      var playing = new FutureTask<>(() -> Ffmpeg.play(site.url("camera.mp4"), transport));
      new Thread(playing).start();
      await().atMost(Duration.ofMinutes(1)).until(() -> site.link.mediaBytes() > 300_000);
      site.link.setDown(true);
      assertThat(playing.get().errors()).contains("Input/output error");
    }
  }
}
