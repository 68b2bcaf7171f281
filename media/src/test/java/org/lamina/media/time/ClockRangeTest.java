package org.lamina.media.time;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockRangeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          clock=20300101T080000Z-20300101T081000Z             | [clock=20300101T080000Z-20300101T081000Z]
          Clock : 20300101t080000.250z - ;time=20300101T090000Z | [clock=20300101T080000.25Z-]
          clock=20300101T080000Z-20300101T080100Z,20300101T080200Z-20300101T080300Z | [clock=20300101T080000Z-20300101T080100Z, clock=20300101T080200Z-20300101T080300Z]
          clock=20301301T080000Z-                             | []
          clock=20300101T080000Z-20300101T250000Z             | []
          npt=0-                                              | []
          """)
  void isReadLenientlyAndWrittenStrictly(String text, String read) {
    assertThat(ClockRange.parse(text)).hasToString(read);
  }
}
