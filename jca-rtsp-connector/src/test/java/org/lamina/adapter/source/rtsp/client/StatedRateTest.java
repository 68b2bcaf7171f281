package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatedRateTest {
  @ParameterizedTest
  @CsvSource({
    "v=0|m=video 0|b=AS:1000|m=audio 0|b=AS:70|, 1070000",
    "v=0|b=AS:5000|m=video 0|b=AS:1000|m=application 0|, 1000000",
    "v=0|b=AS:900|m=video 0|m=audio 0|b=AS:70|, 900000",
    "v=0|m=video 0|b=AS:0|m=audio 0|b=AS:70|, 0",
    "v=0|m=video 0|b=RR:800|b=AS:99999999999999999999|, 0",
    "'', 0"
  })
  void sumsTheTracksIfThePicturesAreAmongThem(String lines, long rate) {
    assertThat(StatedRate.of(lines.replace("|", "\r\n"))).isEqualTo(rate);
  }
}
