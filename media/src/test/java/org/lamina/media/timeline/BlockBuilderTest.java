package org.lamina.media.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film.Shot;
import org.lamina.media.timeline.Take.Cut;
import org.lamina.media.timeline.Take.Quirk;

class BlockBuilderTest {
  private static final Film PLAIN = new Film(25, 0, false, false, 0, 0);

  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Provide
  Arbitrary<Take> takes() {
    return Take.honest();
  }

  @Property(seed = "1")
  void fillsFromAnywhereCutTheSameBlocks(@ForAll("films") Film film, @ForAll("takes") Take take) {
    List<Cut> stored = take.stored(film);
    assertFaithful(film, stored);
    assertThat(stored.stream().map(Cut::slot))
        .containsAll(
            Take.WHOLE.stored(film).stream()
                .filter(cut -> cut.footage().start().time().micros() > take.asked() + 250_000)
                .map(Cut::slot)
                .toList());
  }

  @Property(seed = "2")
  void aFillOrderedForABlockStoresIt(@ForAll("films") Film film, @ForAll("takes") Take habits) {
    Landmark from = laterBlock(film, habits);
    List<Cut> stored = before(from, habits).stored(film, from, null);
    assertFaithful(film, stored);
    assertThat(stored).anyMatch(cut -> cut.footage().start().matches(from));
  }

  @Property(seed = "3", tries = 600)
  void aLossNeverLeavesAWholeBlockShort(
      @ForAll("films") Film film,
      @ForAll("takes") Take take,
      @ForAll boolean audio,
      @ForAll @IntRange(min = -20, max = 800) int offset,
      @ForAll @IntRange(min = 1, max = 400) int count) {
    int first = Math.max(0, offset); // Often the very first packets, by which a fill is placed.
    Predicate<Take.Sent> lost =
        sent ->
            sent.shot().track() == (audio ? 1 : 0)
                && sent.number() >= first
                && sent.number() < first + count;
    assertFaithful(film, take.stored(film, Landmark.at(new MediaTime(take.asked())), lost));
  }

  @Property(seed = "4")
  void anOriginThatDoesNotKnowItsPositionGetsNothingStoredWrongly(
      @ForAll("films") Film film, @ForAll("takes") Take take, @ForAll boolean echoes) {
    Quirk quirk = echoes ? Quirk.ECHOES : Quirk.NO_RTP_INFO;
    assertFaithful(film, take.with(quirk).stored(film));
    Landmark from = laterBlock(film, take);
    assertFaithful(film, before(from, take).with(quirk).stored(film, from, null));
  }

  @Test
  void overUdpNothingIsWholeWhileTheAudioIsAway() {
    assertThat(Take.WHOLE.stored(PLAIN, Landmark.START, sent -> false)).hasSize(8);
    assertThat(Take.WHOLE.stored(PLAIN, Landmark.START, sent -> sent.shot().track() == 1))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "half of the first key frame, 1, 0, false, 0, 1",
    "seconds of unreadable video, 1, 0, true, 0, 344",
    "an unreadable picture that was sent early, 12, 1, true, 0, 394",
    "first frames that make rtptime look like the title's start, 1, 0, false, 202000, 10"
  })
  void lostFirstPacketsSpoilNoStoredBlock(
      String name, int gop, int bFrames, boolean opaque, long asked, int count) {
    Film film = new Film(gop, bFrames, false, opaque, 0, 0);
    Predicate<Take.Sent> lost = sent -> sent.shot().track() == 0 && sent.number() < count;
    assertFaithful(
        film, new Take(asked, 0, Set.of()).stored(film, Landmark.at(new MediaTime(asked)), lost));
  }

  @Test
  void audioThatBeginsLongAfterASeekKeepsItsFirstPacket() {
    Film film = new Film(25, 0, false, false, 0, 4_500_000);
    List<Cut> stored = new Take(1_002_000, 0, Set.of()).stored(film);
    assertThat(stored).hasSize(7);
    assertFaithful(film, stored);
  }

  @ParameterizedTest
  @CsvSource({
    "a first packet before rtptime, 600, 5000, 4990 8590, -10 3590",
    "a wrap, 600, 4294965000, 4294965000 1304, 0 3600",
    "B-frames, 600, 0, 0 10800 3600 7200, 0 10800 3600 7200",
    "an outlier past the end, 600, 0, 0 3600 900000000 10800, 0 3600 3601 10800",
    "an outlier just past the end, 12, 0, 0 3600 2700000 10800, 0 3600 3601 10800",
    "an outlier within the title, 20000, 0, 0 3600 900000000 10800, 0 3600 3601 10800",
    "a gap in a recording, 600, 0, 0 3600 9000000 9003600, 0 3600 9000000 9003600",
    "a gap before the last frame, 600, 0, 0 3600 9000000, 0 3600 9000000"
  })
  void timestampsBecomeTicks(String name, int seconds, long rtpTime, String stamps, String ticks) {
    Take.Blocks blocks = new Take.Blocks();
    BlockBuilder builder =
        new BlockBuilder(
            new Film(1, 0, false, false, 0, Film.LENGTH).tracks(),
            new PlayClaim(
                MediaTime.ZERO, MediaTime.ZERO, Map.of(0, new RtpInfo("", 0, (int) rtpTime))),
            Landmark.START,
            MediaTime.ofSeconds(seconds),
            false,
            TitleEvidence.NONE,
            blocks);
    byte[] keyFrame = {0x65, (byte) 0x88};
    for (String stamp : stamps.split(" ", 0)) {
      builder.packet(0, Take.packet(0, (int) Long.parseLong(stamp), true, keyFrame), false);
    }
    builder.finish(true);
    assertThat(blocks.cuts).as(name).allMatch(cut -> cut.whole() && cut.placed());
    assertThat(
            blocks.cuts.stream()
                .flatMap(cut -> cut.footage().frames().stream())
                .map(frame -> "" + frame.ticks()))
        .containsExactly(ticks.split(" ", 0));
  }

  private static Landmark laterBlock(Film film, Take choice) {
    List<Cut> all = Take.WHOLE.stored(film);
    return all.get(1 + (int) (choice.asked() / 100_000 % (all.size() - 1))).footage().start();
  }

  private static Take before(Landmark block, Take habits) {
    return new Take(
        block.time().micros() / 1000 * 1000 - 248_000, habits.rounding(), habits.quirks());
  }

  /** Each block has the title's own bounds, and its frames at their true times. */
  private static void assertFaithful(Film film, List<Cut> stored) {
    Map<Integer, BlockFrames> truth =
        Take.WHOLE.stored(film).stream().collect(Collectors.toMap(Cut::slot, Cut::footage));
    Map<Integer, Long> times =
        film.shots().stream().collect(Collectors.toMap(Shot::id, Shot::time));
    for (Cut cut : stored) {
      BlockFrames block = cut.footage();
      BlockFrames expected = truth.get(cut.slot());
      assertThat(expected).isNotNull();
      assertThat(block.start()).matches(expected.start()::matches);
      assertThat(block.end()).matches(expected.end()::matches);
      assertThat(
              block.frames().stream()
                  .mapToLong(frame -> Math.abs(frame.time() - times.get(Film.id(frame))))
                  .max()
                  .orElseThrow())
          .as("the largest error in a time")
          .isLessThanOrEqualTo(1000);
      assertThat(Film.ids(block.frames(), 0)).isEqualTo(Film.ids(expected.frames(), 0));
      // Rounding may move a sound within a millisecond of a cut to its other side.
      long from = expected.start().time().micros() - 1000;
      long until = expected.end().time().micros() - 1000;
      Predicate<Integer> inside = id -> times.get(id) >= from && times.get(id) < until;
      assertThat(Film.ids(block.frames(), 1).stream().filter(inside).toList())
          .isEqualTo(Film.ids(expected.frames(), 1).stream().filter(inside).toList());
    }
  }
}
