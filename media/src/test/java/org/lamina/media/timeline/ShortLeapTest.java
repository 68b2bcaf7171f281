package org.lamina.media.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film.Shot;
import org.lamina.media.timeline.Take.Cut;
import org.lamina.media.timeline.Take.Sent;

/** Leaps and early ends of a few pictures, from an origin whose leaps are never believed. */
class ShortLeapTest {
  private static final MediaTime LENGTH = new MediaTime(Film.LENGTH);
  private static final Film SILENT = new Film(25, 0, false, false, 0, Film.LENGTH);

  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Provide
  Arbitrary<Take> takes() {
    return Take.honest();
  }

  @Property(seed = "1", tries = 200)
  void aWholeTitleCostsNoSecondFetch(@ForAll("films") Film film, @ForAll("takes") Take take) {
    Fill fill = new Fill(film, take, take.packets(film));

    assertThat(fill.leaps).isEmpty();
    assertThat(fill.builder.extent().reaches(LENGTH)).isTrue();
  }

  @Property(seed = "2", tries = 200)
  void aLeapOfOnePictureOrMoreIsNeverStored(
      @ForAll("films") Film film,
      @ForAll @IntRange(min = 50, max = 330) int picture,
      @ForAll @IntRange(min = 1, max = 12) int pictures) {
    Assume.that(!film.opaque() || film.bFrames() == 0);
    Fill fill = without(film, shot -> isIn(shot.due(), picture, picture + pictures));

    assertThat(fill.leaps).hasSize(1);
    List<Cut> truth = Take.WHOLE.stored(film);
    for (int i = 0; i < fill.blocks.cuts.size(); i++) {
      Cut cut = fill.blocks.cuts.get(i);
      assertThat(cut.whole() ? cut.footage().size() : truth.get(i).footage().size())
          .isEqualTo(truth.get(i).footage().size());
    }
  }

  @Property(seed = "3", tries = 100)
  void soIsALeapBack(
      @ForAll("films") Film film,
      @ForAll @IntRange(min = 50, max = 330) int picture,
      @ForAll @IntRange(min = 1, max = 12) int pictures) {
    List<Sent> all = Take.WHOLE.packets(film);
    List<Sent> sent =
        Stream.concat(
                all.stream().filter(one -> one.shot().due() < picture * Film.PICTURE),
                all.stream().filter(one -> one.shot().due() >= (picture - pictures) * Film.PICTURE))
            .toList();

    assertThat(new Fill(film, Take.WHOLE, sent).leaps).isNotEmpty();
  }

  @Property(seed = "4", tries = 200)
  void aGapThroughWhichTheOtherTrackGoesOnIsNoLeap(
      @ForAll("films") Film film,
      @ForAll boolean silence,
      @ForAll @IntRange(min = 50, max = 330) int picture,
      @ForAll @IntRange(min = 2, max = 8) int pictures) {
    Assume.that(film.audioFrom() != Film.LENGTH && (silence || film.bFrames() == 0));
    Assume.that(Math.abs(film.skew()) < 600_000);
    Fill fill =
        without(
            film,
            shot ->
                shot.track() == (silence ? 1 : 0)
                    && isIn(shot.time(), picture, picture + pictures));

    assertThat(fill.leaps).isEmpty();
  }

  @Test
  void aGapSaysWhetherItTookItsTime() {
    assertThat(without(SILENT, shot -> shot.id() == 60).leaps)
        .extracting(TimestampLeap::kind)
        .containsExactly(TimestampLeap.Kind.WAITED_OUT);
  }

  @Property(seed = "5", tries = 200)
  void anEndThatLacksAPictureDoesNotReachTheTitles(
      @ForAll("films") Film film, @ForAll @IntRange(min = 1, max = 30) int pictures) {
    Assume.that(film.audioFrom() == Film.LENGTH || film.skew() >= 0 || pictures > 4);
    Fill fill = without(film, shot -> shot.due() >= Film.LENGTH - pictures * Film.PICTURE);

    assertThat(fill.builder.extent().reaches(LENGTH) && fill.leaps.isEmpty()).isFalse();
  }

  @Test
  void soundThatEndsBeforeThePicturesLeavesTheTitleWhole() {
    Film film = new Film(25, 0, false, false, 0, 0);
    Fill fill = without(film, shot -> shot.track() == 1 && shot.time() > Film.LENGTH - 600_000);

    assertThat(fill.builder.extent().reaches(LENGTH)).isTrue();
  }

  private static boolean isIn(long time, int from, int to) {
    return time >= from * Film.PICTURE && time < to * Film.PICTURE;
  }

  private static Fill without(Film film, Predicate<Shot> left) {
    return new Fill(
        film,
        Take.WHOLE,
        Take.WHOLE.packets(film).stream().filter(sent -> !left.test(sent.shot())).toList());
  }

  /** Each packet comes when it is due, so that no arrival time gives a leap away. */
  private static final class Fill implements TitleEvidence {
    final List<TimestampLeap> leaps = new ArrayList<>();
    final Take.Blocks blocks = new Take.Blocks();
    final BlockBuilder builder;
    private long nanos;

    Fill(Film film, Take take, List<Sent> packets) {
      Landmark from = Landmark.at(new MediaTime(take.asked()));
      builder =
          new BlockBuilder(film.tracks(), take.claim(film), from, LENGTH, false, this, blocks);
      for (Sent sent : packets) {
        nanos = Math.max(nanos, 1000 * sent.shot().due());
        if (leaps.isEmpty()) {
          builder.packet(sent.shot().track(), sent.packet(), false);
        }
      }
      builder.settle();
    }

    @Override
    public long nanos() {
      return nanos;
    }

    @Override
    public boolean isStartProved() {
      return true;
    }

    @Override
    public List<RecordedSpans.Span> holes() {
      return List.of();
    }

    @Override
    public boolean believes(TimestampLeap leap) {
      leaps.add(leap);
      return false;
    }
  }
}
