package org.lamina.rtsp.origin;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Response;

class RespellingTest {
  private final Approach approach =
      new Approach(
          new Registry(),
          new Upstream(URI.create("rtsp://o.test"), null, Upstream.Transport.TCP),
          List.of("%C3%A9.mp4"));

  @ParameterizedTest
  @CsvSource({
    "404, 404, 404, 404",
    "404, 404, 400, 404",
    "403, 404, 404, 403",
    "404, 403, 404, 403",
    "404, 404, 403, 403",
    "404, 404, 503, 503"
  })
  void eachOtherSpellingIsTriedOnce(int first, int second, int third, int reported) throws Refusal {
    assertThat(approach.advance(Response.of(first))).isTrue();
    assertThat(approach.url()).isEqualTo("rtsp://o.test/é.mp4");
    assertThat(approach.advance(Response.of(second))).isTrue();
    assertThat(approach.url()).isEqualTo("rtsp://o.test/%c3%a9.mp4");
    assertThat(approach.advance(Response.of(third))).isFalse();
    assertThat(approach.refusal("DESCRIBE", Response.of(third)).status()).isEqualTo(reported);
  }

  @Test
  void aParentKnowsEverySpellingAndGivesItsCause() throws Refusal {
    var answer = new Response(404, new Headers().add("Server", "Lamina"), "no such file\r\n");
    assertThat(approach.advance(answer)).isFalse();
    assertThat(approach.refusal("DESCRIBE", answer)).hasMessageEndingWith(": no such file");
  }
}
