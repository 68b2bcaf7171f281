package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.media.Refusal;

class RespellingTest {
  private final TitleLocator approach =
      new TitleLocator(
          new OriginRegistry(),
          new Upstream(URI.create("rtsp://o.test"), null, Upstream.Transport.TCP, Dialect.PLAIN),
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
    assertThat(RtspStatus.of(approach.refusal("DESCRIBE", Response.of(third)))).isEqualTo(reported);
  }

  @Test
  void aParentKnowsEverySpellingAndGivesItsCause() throws Refusal {
    var answer = new Response(404, new Headers().add("Server", "Lamina"), "no such file\r\n");
    assertThat(approach.advance(answer)).isFalse();
    assertThat(approach.refusal("DESCRIBE", answer)).hasMessageEndingWith(": no such file");
  }
}
