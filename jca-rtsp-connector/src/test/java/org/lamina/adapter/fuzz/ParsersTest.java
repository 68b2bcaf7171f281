package org.lamina.adapter.fuzz;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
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

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "matroska", "ts", "sound", "subtitles"})
  void aFileThatIsCutOrHasAWrongByteIsReadOrRefused(String parser) throws IOException {
    for (byte[] seed : FileParsers.seeds(parser)) {
      for (int at = 0; at < seed.length; at += 1 + seed.length / 300) {
        byte[] start = Arrays.copyOf(seed, at);
        byte[] damaged = seed.clone();
        damaged[at] = (byte) ~seed[at];
        assertThatNoException()
            .as("cut at %d", at)
            .isThrownBy(() -> FileParsers.parse(parser, start));
        assertThatNoException()
            .as("wrong at %d", at)
            .isThrownBy(() -> FileParsers.parse(parser, damaged));
      }
    }
  }
}
