package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.adapter.api.Upstream.Transport;
import org.lamina.node.origin.Origin;
import org.lamina.node.settings.InvalidSetting;

class OriginFormTest {
  private static final URI URL = URI.create("rtsp://h");

  @Test
  void readsEveryField() throws IOException {
    assertThat(
            read(
                """
                {"name": "a", "url": "rtsp://h", "username": "u", "password": "p",
                 "transport": "udp", "maxSessions": 4}
                """))
        .isEqualTo(new Origin("a", new Upstream(URL, new Credentials("u", "p"), Transport.UDP), 4));
  }

  @Test
  void needsOnlyTheUrlAndPassesOverAByteOrderMark() throws IOException {
    assertThat(read("\uFEFF{\"url\": \"rtsp://h\", \"maxSessions\": null}"))
        .isEqualTo(new Origin("a", new Upstream(URL, null, Transport.TCP), null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                                       | empty
          ["secret"]                                               | must be a JSON object
          {"password": secret}                                     | not valid JSON, near character
          {"password": "secret"                                    | not valid JSON
          {"url": "rtsp://h",}                                     | not valid JSON
          {"url": "rtsp://h"} secret                               | not valid JSON
          {"url": "rtsp://h", "url": "rtsp://i"}                   | url is given twice
          {}                                                       | url is required
          {"url": 5}                                               | url must be a string
          {"url": {"a": "secret"}}                                 | url must be a single value
          {"url": "rtsp://h", "pasword": "secret"}                 | "pasword" is not a field
          {"url": "rtsp://h", "name": "b"}                         | name must be the one
          {"url": "http://h", "neverThin": true}                   | are for rtsp origins only
          {"url": "rtsp://h", "password": "secret"}                | username is required
          {"url": "rtsp://h", "username": "u"}                     | password is required
          {"url": "rtsp://u:secret@h", "username": "u"}            | not both
          {"url": "rtsp://h", "transport": "sctp"}                 | transport must be one of
          {"url": "rtsp://h", "maxSessions": 0}                    | maxSessions must be at least 1
          {"url": "rtsp://h", "maxSessions": "2"}                  | maxSessions must be a whole
          {"url": "rtsp://h", "maxSessions": 1e99999999999}        | number that is too long
          """)
  void namesTheCauseAndQuotesNoValue(String body, String cause) {
    assertThatThrownBy(() -> read(body))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  @Test
  void refusesALargeBody() {
    assertThatThrownBy(() -> read(" ".repeat(70_000))).hasMessageContaining("at most 65536 bytes");
  }

  private static Origin read(String body) throws IOException {
    return new OriginForm(JsonFields.read(new ByteArrayInputStream(body.getBytes(UTF_8))))
        .toOrigin("a");
  }
}
