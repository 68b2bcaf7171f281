package org.lamina.node.viewing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.MediaTime;
import org.lamina.node.viewing.History.Played;

class PlayedRangesTest {
  private static final Instant START = Instant.parse("2025-01-02T03:00:00Z");

  private final PlayedRanges ranges = new PlayedRanges(START);

  @Test
  void blocksInARowAreOneStretchThatBeganALengthBeforeItsFirstReport() {
    add(0, 2, 4, 5);
    add(2, 4, 4, 7.4);
    add(4.001, 6, 4, 9);
    assertThat(ranges.stretches()).containsExactly(played(3, 0, 6, 4));
  }

  @Test
  void aPauseASeekAndAChangeOfLayersEachStartAnother() {
    add(0, 2, 4, 2);
    add(2, 4, 4, 14);
    add(30, 32, 4, 16);
    add(32, 34, 2, 18);
    assertThat(ranges.stretches())
        .containsExactly(
            played(0, 0, 2, 4), played(12, 2, 4, 4), played(14, 30, 32, 4), played(16, 32, 34, 2));
  }

  @Test
  void whatWasSentInABurstBeginsNoEarlierThanWhatItFollows() {
    add(0, 2, 4, 0.5);
    add(30, 34, 4, 1);
    assertThat(ranges.stretches()).containsExactly(played(0, 0, 2, 4), played(0.5, 30, 34, 4));
  }

  @Test
  void endlessSeeksKeepTheFirstStretches() {
    for (int i = 1; i <= 3 * PlayedRanges.MAX_STRETCHES; i++) {
      add(0, 1, 4, i);
    }
    add(1, 2, 4, 3 * PlayedRanges.MAX_STRETCHES + 1);
    assertThat(ranges.stretches())
        .hasSize(PlayedRanges.MAX_STRETCHES)
        .endsWith(played(PlayedRanges.MAX_STRETCHES - 1, 0, 1, 4));
  }

  private void add(double from, double to, int layers, double finished) {
    ranges.add(
        new PlayedPart(MediaTime.ofSeconds(from), MediaTime.ofSeconds(to), layers), at(finished));
  }

  private static Played played(double started, double from, double to, int layers) {
    return new Played(at(started), MediaTime.ofSeconds(from), MediaTime.ofSeconds(to), layers);
  }

  private static Instant at(double seconds) {
    return START.plusMillis(Math.round(seconds * 1000));
  }
}
