package org.lamina.node.origin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.settings.InvalidSetting;

class OriginUrlTest {
  @ParameterizedTest
  @CsvSource({
    "rtsp://host, rtsp://host",
    "RTSP://host:554/, rtsp://host:554",
    "rtsp://10.0.0.7:8554/a/b%20c//, rtsp://10.0.0.7:8554/a/b%20c",
    "http://host/posters/, http://host/posters",
    "HTTPS://host:8443, https://host:8443",
    "rtsp://[::1]:554/vod, rtsp://[::1]:554/vod",
    "rtsp://old_recorder:554, rtsp://old_recorder:554"
  })
  void normalises(String text, String expected) {
    OriginUrl url = OriginUrl.parse(text);
    assertThat(url.url()).hasToString(expected);
    assertThat(url.credentials()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "user:secret, user, secret",
    "us%40er:a%2Fb%3Ac+d%C3%A9, us@er, a/b:c+dé",
    "user:a@b:c, user, a@b:c",
    "user, user, ''"
  })
  void movesCredentialsOutOfTheUrl(String userInfo, String username, String password) {
    OriginUrl url = OriginUrl.parse("rtsp://" + userInfo + "@host/vod");
    assertThat(url.url()).hasToString("rtsp://host/vod");
    assertThat(url.credentials()).isEqualTo(new Credentials(username, password));
  }

  @ParameterizedTest
  @CsvSource({
    "ftp://u:secret@host, must start with rtsp://",
    "rtsp://, the form",
    "rtsp://u:secret@, the form",
    "rtsp://u:secret, the form",
    "rtsp://u:secret@host:0, port",
    "rtsp://u:secret@host:65536, port",
    "rtsp://u:secret@host/a?b, query",
    "rtsp://u:secret#1@host, fragment",
    "rtsp://u:123/secret@host, %2F",
    "rtsp://u:secret%zz@host, stray %",
    "rtsp://u:secret@host/a b, malformed",
    "rtsp://u:secret@host/é, ASCII",
    "rtsp://u:secret@[1:2], malformed"
  })
  void refusesWithoutQuotingThePassword(String text, String cause) {
    assertThatThrownBy(() -> OriginUrl.parse(text))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret")
        .hasNoCause();
  }

  @Test
  void theEarTellsTheLauncherOfEveryScheme() throws IOException {
    Path list = Path.of("../ear/src/main/application/META-INF/origin-schemes");
    List<String> listed =
        Files.readAllLines(list).stream()
            .filter(line -> !line.startsWith("#"))
            .map(scheme -> scheme + "://")
            .toList();

    assertThat(listed).as(list.toString()).isEqualTo(OriginUrl.SCHEMES);
  }
}
