package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.json.bind.Jsonb;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.settings.InvalidSetting;

class OriginBodyTest {
  private static final URI URL = URI.create("rtsp://h");

  @Test
  void readsEveryField() throws IOException {
    assertThat(
            read(
                """
                {"name": "a", "url": "rtsp://h", "username": "u", "password": "p",
                 "transport": "udp", "maxSessions": 4}
                """))
        .isEqualTo(
            new Origin(
                "a",
                new OriginUrl(URL, new Credentials("u", "p")),
                OriginSettings.of(Map.of("transport", "udp", "maxSessions", 4))));
  }

  @Test
  void theUrlsDescriptionLeavesTheSchemesToTheError() throws NoSuchMethodException {
    assertThat(OriginBody.class.getMethod("url").getAnnotation(Schema.class).description())
        .doesNotContain("rtsp", "http");
    assertThatThrownBy(() -> read("{\"url\": \"gopher://h\"}"))
        .hasMessageContainingAll("rtsp://", "rtsps://", "http://", "https://");
  }

  @Test
  void needsOnlyTheUrlAndPassesOverAByteOrderMark() throws IOException {
    assertThat(read("\uFEFF{\"url\": \"rtsp://h\", \"maxSessions\": null}"))
        .isEqualTo(new Origin("a", new OriginUrl(URL, null), OriginSettings.of(Map.of())));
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
          {"url": "http://h", "fillSpeed": 2}                      | are for rtsp origins only
          {"url": "http://h", "region": "eu-west-1"}               | region needs username
          {"url":"http://k:s@h","region":"r","tokenParameters":"t"} | a bucket is sent no query
          {"url": "rtsp://k:s@h", "region": "eu-west-1"}           | region is for a bucket
          {"url": "http://k:s@h", "region": "eu west"}             | region must be a region
          {"url": "rtsp://h", "password": "secret"}                | username is required
          {"url": "rtsp://h", "username": "u"}                     | password is required
          {"url": "rtsp://u:secret@h", "username": "u"}            | not both
          {"url": "rtsp://h", "transport": "sctp"}                 | transport must be one of
          {"url": "rtsp://h", "maxSessions": 1.5}                  | maxSessions must be a whole
          {"url": "rtsp://h", "maxSessions": "secret"}             | maxSessions must be a whole
          {"url": "rtsp://h", "password": 5}                       | password must be a string
          {"url": "rtsp://h", "password": ["secret"]}              | password must be a single
          {"url": "rtsp://h", "transport": "secret"}               | transport must be one of
          {"url": "rtsp://h", "tokenParameters": "${secret}"}      | tokenParameters must be up to
          {"url": "rtsp://h", "neverThin": 1}                      | neverThin must be true or false
          {"url": "rtsp://h", "fillSpeed": 9}                      | fillSpeed must be from 1 to 8
          {"url": "rtsp://h", "bitsPerSecond": 5}                  | bitsPerSecond must be from 1k
          {"url": "rtsp://h", "bitsPerSecond": "secret"}           | bitsPerSecond must be a rate
          {"url": "rtsp://h", "settings": {"link": "secret"}}      | "settings" is not a field
          {"url": null}                                            | url is required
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
  void anAnswerShowsWhatIsSetAndCanBeSentBack() throws Exception {
    Origin origin =
        read(
            """
        {"url": "rtsp://h", "bitsPerSecond": "1.5M", "tokenParameters": "b a,b", "fillSpeed": 1}""");
    var shown =
        new OriginJson(
            "a",
            "rtsp://h",
            null,
            origin.settings(),
            2,
            null,
            0L,
            null,
            null,
            null,
            "down",
            Instant.EPOCH,
            null);

    Jsonb jsonb = AnswerJsonb.JSONB;
    assertThat(jsonb.toJson(List.of(shown)))
        .isEqualTo(
            """
          [{"name":"a","url":"rtsp://h","transport":"tcp","bitsPerSecond":1500000,\
          "tokenParameters":"b, a","lookAheadSeconds":2.0,"receivedBitsPerSecond":0,\
          "state":"down","downSince":"1970-01-01T00:00:00Z"}]""");
    assertThat(read(jsonb.toJson(shown))).isEqualTo(origin);
  }

  @Test
  void refusesDeepNesting() {
    assertThatThrownBy(() -> read("{\"url\":" + "[".repeat(60_000)))
        .isInstanceOf(InvalidSetting.class);
  }

  @Test
  void refusesALargeBody() {
    assertThatThrownBy(() -> read(" ".repeat(70_000))).hasMessageContaining("at most 65536 bytes");
  }

  private static Origin read(String body) throws IOException {
    return RecordReader.read(OriginBody.class, new ByteArrayInputStream(body.getBytes(UTF_8)), "a")
        .toOrigin("a");
  }
}
