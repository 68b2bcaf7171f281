package org.lamina.adapter.fuzz;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParsersTest {
  @ParameterizedTest
  @ValueSource(strings = {"rtsp", "sdp", "rtp", "rtcp", "payload", "ranges", "segment"})
  void everyStartOfASoundInputIsReadOrRefused(String parser) {
    for (byte[] seed : Seeds.of(parser)) {
      for (int length = 0; length <= seed.length; length++) {
        byte[] start = Arrays.copyOf(seed, length);
        assertThatNoException().isThrownBy(() -> Parsers.BY_NAME.get(parser).accept(start));
      }
    }
  }
}
