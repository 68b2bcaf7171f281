package org.lamina.adapter.source.rtsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.timeline.TimestampLeap.Kind;

class ShortLeapsTest {
  private final ShortLeaps leaps = new ShortLeaps();

  @Test
  void aVariableFrameRateInRealTimeCostsOneSecondFetch() {
    assertThat(secondFetchesOfAThousandOwnGaps(Kind.WAITED_OUT)).isOne();
    assertThat(believes(-1, Kind.SHORT)).as("a leap that took no time").isFalse();
  }

  @Test
  void andThreeIfItIsSentFaster() {
    assertThat(secondFetchesOfAThousandOwnGaps(Kind.SHORT)).isEqualTo(3);
  }

  @Test
  void leapsThatNoFillRepeatsAreNeverBelieved() {
    assertThat(IntStream.range(0, 1000)).noneMatch(frame -> believes(frame, Kind.SHORT));
  }

  @Test
  void anOriginThatStampsItsOwnDelaysCostsEight() {
    assertThat(IntStream.range(0, 1000).filter(frame -> !believes(frame, Kind.WAITED_OUT)))
        .hasSize(8);
  }

  private int secondFetchesOfAThousandOwnGaps(Kind kind) {
    int fetches = 0;
    for (int frame = 0; frame < 1000; frame++) {
      if (!believes(frame, kind)) {
        fetches++;
        assertThat(believes(frame, kind)).isTrue();
      }
    }
    return fetches;
  }

  private boolean believes(int frame, Kind kind) {
    return leaps.believes(
        new TimestampLeap(0, frame, frame + 1, MediaTime.ZERO, MediaTime.ofMillis(80), kind));
  }
}
