package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeepAliveTest {
  @ParameterizedTest
  @CsvSource({"'DESCRIBE, PLAY', OPTIONS", "'PLAY,get_parameter', GET_PARAMETER"})
  void aMethodThatIsNotListedIsNotUsed(String listed, String method) {
    var keepAlive = new KeepAlive();
    keepAlive.offered(List.of(listed));
    assertThat(keepAlive.method()).isEqualTo(method);
  }

  @ParameterizedTest
  @CsvSource({
    "200, GET_PARAMETER, GET_PARAMETER",
    "400, OPTIONS, GET_PARAMETER",
    "501, OPTIONS, OPTIONS"
  })
  void optionsIsKeptToOnlyIfGetParameterIsUnknown(int status, String second, String third) {
    var keepAlive = new KeepAlive();
    keepAlive.answered(status);
    assertThat(keepAlive.method()).isEqualTo(second);
    keepAlive.answered(200);
    assertThat(keepAlive.method()).isEqualTo(third);
  }
}
