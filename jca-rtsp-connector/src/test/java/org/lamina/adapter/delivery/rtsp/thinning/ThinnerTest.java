package org.lamina.adapter.delivery.rtsp.thinning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;
import org.lamina.media.timeline.Film;

class ThinnerTest {
  private static final Film LECTURE = new Film(25, 3, false, false, 0, 0);
  private static final Film CAMERA = new Film(100, 0, false, false, 0, Film.LENGTH);

  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Property(seed = "7", tries = 300)
  void whateverTheRateDoesEverySentPictureDecodes(
      @ForAll("films") Film film, @ForAll boolean arriving, @ForAll long seed) {
    double[] shares =
        new Random(seed)
            .doubles(64, 0.05, 1.6)
            .map(share -> share > 1.4 ? Rates.UNLIMITED : share)
            .toArray();
    ThinningRun run =
        new ThinningRun(film, arriving).run(second -> shares[(int) (2 * second) % 64], true);

    Set<Frame> sent = new HashSet<>(run.sent);
    boolean intact = true;
    boolean intactBefore = true;
    long keyTime = 0;
    for (Frame frame : run.all) {
      if (frame.track() != 0 || film.opaque()) {
        assertThat(sent.contains(frame)).as("%s is sent", frame).isTrue();
      } else if (frame.role() == FrameRole.KEY) {
        intactBefore = intact;
        intact = sent.contains(frame);
        keyTime = frame.time();
      } else if (sent.contains(frame)) {
        assertThat(intact && (frame.time() > keyTime || intactBefore))
            .as("%s decodes", frame)
            .isTrue();
      } else {
        intact &= frame.role() != FrameRole.REFERENCE;
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRateThatIsJustEnoughGetsEveryFrame(boolean arriving) {
    ThinningRun run = new ThinningRun(LECTURE, arriving).run(second -> 1.03, true);
    assertThat(run.sent).isEqualTo(run.all);
    assertThat(run.thinner.takeLayers(4)).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"0.8, 4", "0.4, 3", "0.3, 2"})
  void aLowerRateIsUsedUpAndKeptTo(double share, int layers) {
    ThinningRun run = new ThinningRun(LECTURE, false).run(second -> share, true);
    assertThat(ThinningRun.rate(run.sent) / ThinningRun.rate(run.all))
        .isBetween(0.85 * share, 1.02 * share);
    assertThat(run.latest).isLessThan(0.5);
    assertThat(run.thinner.takeLayers(4)).isEqualTo(layers);
    assertThat(run.sent(FrameRole.KEY)).hasSize((int) run.count(FrameRole.KEY));
  }

  @Test
  void nonReferencePicturesGoFirstAndEvenly() {
    ThinningRun run = new ThinningRun(LECTURE, false).run(second -> 0.8, true);
    assertThat(run.sent(FrameRole.REFERENCE)).hasSize((int) run.count(FrameRole.REFERENCE));
    long[] times =
        run.sent.stream()
            .filter(frame -> frame.track() == 0)
            .mapToLong(Frame::time)
            .sorted()
            .toArray();
    assertThat(IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).max())
        .hasValue(120_000);
  }

  /** 60% of the last 300 pictures are 180, and a second of the buffer may be spent on 15 more. */
  @Test
  void theHeadOfALongGopIsSentAheadOfItsTime() {
    ThinningRun run = new ThinningRun(CAMERA, false).run(second -> 0.6, true);
    assertThat(run.latest).isLessThan(0.3);
    assertThat(run.sent.stream().filter(frame -> frame.time() >= 4_000_000).count())
        .isBetween(170L, 195L);
  }

  @Test
  void keyFramesGoBeforeAudio() {
    ThinningRun run = new ThinningRun(LECTURE, false).run(second -> 0.14, true);
    assertThat(run.sent(FrameRole.PLAIN)).hasSize((int) run.count(FrameRole.PLAIN));
    assertThat(run.sent(FrameRole.KEY)).hasSizeBetween(4, 12);
    assertThat(run.latest).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keyFramesThatEachTakeOverASecondStillComeNowAndThen(boolean arriving) {
    ThinningRun run = new ThinningRun(LECTURE, arriving).run(second -> 0.115, true);
    assertThat(run.sent(FrameRole.KEY)).hasSizeBetween(2, 5);
  }

  /**
   * With 6 bits of picture order count, a key frame may be 16 pictures after the last reference.
   */
  @ParameterizedTest
  @CsvSource({"4, 11", "3, 15"})
  void anOpenGopsFirstLayerReachesItsEndWhicheverLayersAreAtHand(int layers, int head) {
    Map<String, String> sets =
        Map.of("sprop-parameter-sets", "Z2QAHqzZQKAv+XARAAADAAEAAAMAPA8WLZY=");
    Tracks tracks = Tracks.of(List.of(new Track("video", "H264", 90_000, sets, "", "")));
    List<Frame> gop =
        new ThinningRun(new Film(48, 2, true, false, 0, Film.LENGTH), false)
            .all.stream()
                .filter(
                    frame ->
                        frame.time() < 48 * 40_000
                            && (layers == 4 || frame.role() != FrameRole.DISPOSABLE))
                .toList();
    assertThat(GopOutline.of(tracks, gop, 48 * 40_000, layers, true).head()).isEqualTo(head);
  }

  @Test
  void aRateThatWaversAtALayersEdgeDoesNotSwitchItOnAndOff() {
    ThinningRun run =
        new ThinningRun(LECTURE, true).run(second -> (int) second % 2 == 0 ? 0.47 : 0.56, true);
    assertThat(run.sent(FrameRole.DISPOSABLE))
        .filteredOn(frame -> frame.time() > 3_000_000)
        .isEmpty();
  }

  @Test
  void whatMustNotBeThinnedIsLateInstead() {
    ThinningRun run = new ThinningRun(LECTURE, false).run(second -> 0.5, false);
    assertThat(run.sent).isEqualTo(run.all);
    assertThat(run.thinner.layerRates().demand(false).least())
        .isCloseTo(ThinningRun.rate(run.all), within(3000.0));
  }
}
