package org.lamina.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.timeline.Take;

class SessionNumbersTest {
  /** A datagram is its track's letter and its number. An exclamation mark stands for a loss. */
  @ParameterizedTest
  @CsvSource({
    "one counter, v1 a2 v3 v4 a5 a6 v7, v1 a2 v3 v4 a5 a6 v7",
    "one that wraps, v65534 a65535 a0 v1 a2, v65534 a65535 a0 v1 a2",
    "one track overtakes the other, v1 a2 v3 v5 a4 v6, v1 a2 v3 a4 v5 v6",
    "a loss under one counter, v1 a2 v4 a5, v1 a2 !v4 !a5",
    "a loss that another counter passes, v1 a1 v2 a2 a3 v4, v1 a1 v2 a2 a3 !v4",
    "counters far apart, v1 a4098 v3 a4099, v1 a4098 a4099 !v3"
  })
  void tellsALossFromAnotherTracksNumber(String name, String sent, String passed) {
    List<String> seen = new ArrayList<>();
    var session = new SessionNumbers();
    Resequencer video = track("v", session, seen);
    Resequencer audio = track("a", session, seen);
    for (String word : sent.split(" ", 0)) {
      Map.of('v', video, 'a', audio)
          .get(word.charAt(0))
          .accept(Take.packet(Integer.parseInt(word.substring(1)), 0, true, new byte[1]));
    }
    video.flush();
    audio.flush();

    assertThat(seen).as(name).containsExactly(passed.split(" ", 0));
  }

  private static Resequencer track(String letter, SessionNumbers session, List<String> seen) {
    return new Resequencer(
        8, session, (packet, lost) -> seen.add((lost ? "!" : "") + letter + packet.sequence()));
  }
}
