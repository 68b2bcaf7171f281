package org.lamina.adapter.delivery.rtsp.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeSpellingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8.5-                          | npt=8.5-
          8.5                           | npt=8.5-
          8.5 - 10                      | npt=8.5-10
          0:00:08.5-                    | npt=0:00:08.5-
          -10                           | npt=-10
          now-                          | npt=now-
          npt=8.5                       | npt=8.5-
          NPT 8.5-                      | npt=8.5-
          npt=8,500-10,000              | npt=8.500-10.000
          npt=8.5-0.000                 | npt=8.5-
          npt=8.5--1.000                | npt=8.5-
          npt=-0.000-                   | npt=0-
          npt=beginning-end             | npt=0-
          npt=current-                  | npt=now-
          8.5-;time=19970123T143720Z    | npt=8.5-
          20300101T080000Z-             | clock=20300101T080000Z-
          clock=20300101T080000Z-       | clock=20300101T080000Z-
          npt=1-2,5-6                   | npt=1-2,5-6
          npt=-5-                       | npt=-5-
          npt=soon                      | npt=soon
          smpte=0:00:01-                | smpte=0:00:01-
          bytes=0-                      | bytes=0-
          ''                            |
          """)
  void isMadeStandard(String header, String standard) {
    assertThat(RangeSpelling.standard(header).orElse(null)).isEqualTo(standard);
  }
}
