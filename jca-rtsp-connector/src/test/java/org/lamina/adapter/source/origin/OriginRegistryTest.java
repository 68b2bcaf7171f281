package org.lamina.adapter.source.origin;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;

class OriginRegistryTest {
  private final OriginRegistry registry = new OriginRegistry();

  @BeforeEach
  void register() {
    registry.use(
        Map.of(
            "all", origin("rtsp://Recorder.example"),
            "hall", origin("rtsp://recorder.example:554/hall"),
            "six", origin("rtsp://[2001:db8::1]:8554")));
  }

  @ParameterizedTest
  @CsvSource({
    "rtsp://recorder.example/hall/a?b=1, /hall/a?b=1",
    "RTSP://ann:pw@RECORDER.example:554/hallway, /all/hallway",
    "rtsp://[2001:db8::1]:8554/a, /six/a",
    "rtsp://recorder.example:8554/hall/a,",
    "rtsps://recorder.example:554/a,",
    "rtsp://recorder.example.test/a,"
  })
  void aUrlAtAnOriginNamesItsTitle(String url, String path) {
    assertThat(registry.pathOf(url)).isEqualTo(Optional.ofNullable(path));
  }

  @ParameterizedTest
  @CsvSource({
    "a?token=1, a",
    "a?b=%2F&TOKEN=1&c, a?b=%2F&c",
    "a?tokens=1&&, a?tokens=1&&",
    "token=1, token=1"
  })
  void aNameLosesItsTokensAndNothingElse(String path, String name) {
    assertThat(registry.dialectOf("all").withoutTokens(path)).isEqualTo(name);
  }

  private static Upstream origin(String url) {
    return new Upstream(
        URI.create(url),
        null,
        Upstream.Transport.TCP,
        new Dialect(List.of("token"), false, 1, null, null));
  }
}
