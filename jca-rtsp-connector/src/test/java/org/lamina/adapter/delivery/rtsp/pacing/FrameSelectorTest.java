package org.lamina.adapter.delivery.rtsp.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film;
import org.lamina.media.timeline.Take;
import org.lamina.media.timeline.Take.Cut;

class FrameSelectorTest {
  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Provide
  Arbitrary<List<Take>> takes() {
    return Take.honest().list().ofSize(3);
  }

  @Property(seed = "5")
  void anyMixOfFillsYieldsEveryFrameOnce(
      @ForAll("films") Film film, @ForAll("takes") List<Take> takes, @ForAll long seed) {
    Random random = new Random(seed);
    Map<Integer, List<BlockFrames>> bySlot = new TreeMap<>();
    Stream.concat(Stream.of(Take.WHOLE), takes.stream())
        .flatMap(take -> take.stored(film).stream())
        .forEach(
            cut ->
                bySlot.computeIfAbsent(cut.slot(), slot -> new ArrayList<>()).add(cut.footage()));
    FrameSelector selector = new FrameSelector(film.tracks(), bySlot.get(0).get(0), MediaTime.ZERO);
    List<Frame> sent = new ArrayList<>();
    for (List<BlockFrames> copies : bySlot.values()) {
      if (random.nextBoolean()) {
        BlockFrames brokenOff = copies.get(random.nextInt(copies.size()));
        selector.enter(brokenOff, true);
        sent.addAll(play(selector, brokenOff, random.nextInt(brokenOff.size())));
      }
      BlockFrames copy = copies.get(random.nextInt(copies.size()));
      selector.enter(copy, true);
      sent.addAll(play(selector, copy, copy.size()));
    }
    assertThat(Film.ids(sent, 0)).isEqualTo(film.ids(0));
    assertThat(Film.ids(sent, 1)).isEqualTo(film.ids(1));
  }

  @Test
  void aSeekKeepsItsKeyFrameWhenAnotherSourceTakesOver() {
    Film film = new Film(25, 0, false, false, 0, 0);
    BlockFrames first = new Take(1_002_000, 500, Set.of()).stored(film).get(0).footage();
    BlockFrames second = new Take(1_002_000, -500, Set.of()).stored(film).get(0).footage();
    FrameSelector selector = new FrameSelector(film.tracks(), first, MediaTime.ofMillis(3500));
    selector.enter(second, true);
    assertThat(Film.ids(play(selector, second, second.size()), 0)).startsWith(75, 76).hasSize(25);
  }

  @Test
  void leadingPicturesGoWhenTheirReferencesHave() {
    Film film = new Film(50, 2, true, false, 0, 0);
    List<Cut> blocks = Take.WHOLE.stored(film);
    BlockFrames sought = blocks.get(1).footage();
    FrameSelector selector = new FrameSelector(film.tracks(), sought, MediaTime.ofMillis(2500));
    assertThat(Film.ids(play(selector, sought, sought.size()), 0)).startsWith(50, 53);
    BlockFrames next = blocks.get(2).footage();
    selector.enter(next, false);
    assertThat(Film.ids(next.frames(), 0)).startsWith(100, 99, 103);
    assertThat(Film.ids(play(selector, next, next.size()), 0)).startsWith(100, 103);
  }

  private static List<Frame> play(FrameSelector selector, BlockFrames footage, int count) {
    List<Frame> sent = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (selector.admits(footage.frame(i), i)) {
        selector.sent(footage.frame(i));
        sent.add(footage.frame(i));
      }
    }
    return sent;
  }
}
