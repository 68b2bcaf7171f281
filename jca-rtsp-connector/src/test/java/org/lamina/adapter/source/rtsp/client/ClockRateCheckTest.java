package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.sdp.Track;

class ClockRateCheckTest {
  private static final int FIRST = -5000;

  @ParameterizedTest(name = "stated {0}, counts {1}, {2} pictures a second at speed {3}")
  @CsvSource({
    "30000, 90000, 25, 1",
    "30000, 90000, 100, 1",
    "30000, 90000, 25, 500",
    "30000, 90000, 25, 0.7",
    "30000, 30000, 10, 1",
    "30000, 30000, 25, 500",
    "1000, 90000, 25, 1",
    "1000, 1000, 25, 4",
    "1000000, 1000000, 25, 1"
  })
  void timestampsLeaveAtTheFormatsRate(int stated, int counted, int pictures, double speed) {
    var check = new ClockRateCheck(new Track("video", "H264", 90_000, Map.of(), "", ""), stated);
    for (int i = 0; i < pictures; i++) {
      check.saw(FIRST + i * counted / pictures, Math.round(1e9 * i / pictures / speed));
    }
    check.decide();
    assertThat(check.standard(FIRST - counted)).isEqualTo(FIRST - 90_000);
    for (int minutes = 0; minutes < 3000; minutes++) {
      assertThat(check.advance(FIRST + 60 * minutes * counted))
          .isEqualTo(FIRST + 60 * minutes * 90_000);
    }
  }
}
