package org.lamina.node.webcache.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lamina.node.webcache.rules.CacheRulesTest.fields;
import static org.lamina.node.webcache.rules.CacheRulesTest.head;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionalReplyTest {
  private static final ResponseHead STORED =
      head(200, "ETag: \"a,b\" & Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          206 | bytes 0-0/100   | Range: bytes=0-0
          206 | bytes 90-99/100 | Range: bytes=90-
          206 | bytes 90-99/100 | Range: Bytes=90-99999999999999999999999
          206 | bytes 95-99/100 | Range: bytes=-5
          206 | bytes 0-99/100  | Range: bytes=-500
          416 | bytes */100     | Range: bytes=100-
          416 | bytes */100     | Range: bytes=-0
          200 | ''              | Range: bytes=5-2
          200 | ''              | Range: bytes=-
          200 | ''              | Range: bytes=0-1,5-6
          200 | ''              | Range: frames=0-1
          206 | bytes 1-2/100   | Range: bytes=1-2 & If-Range: "a,b"
          206 | bytes 1-2/100   | Range: bytes=1-2 & If-Range: Mon, 03 Mar 2025 11:00:00 GMT
          200 | ''              | Range: bytes=1-2 & If-Range: Mon, 03 Mar 2025 11:00:01 GMT
          200 | ''              | Range: bytes=1-2 & If-Range: W/"a,b"
          200 | ''              | Range: bytes=200- & If-Range: "c"
          304 | ''              | Range: bytes=1-2 & If-None-Match: "c", W/"a,b"
          304 | ''              | If-None-Match: *
          200 | ''              | If-None-Match: "a" & If-Modified-Since: Mon, 03 Mar 2025 11:00:00 GMT
          304 | ''              | If-Modified-Since: Mon, 03 Mar 2025 11:00:00 GMT
          200 | ''              | If-Modified-Since: Mon, 03 Mar 2025 10:59:59 GMT
          200 | ''              | If-Modified-Since: yesterday
          """)
  void conditionsAndRanges(int status, String contentRange, String request) {
    ConditionalReply reply = reply("GET", request, STORED);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.fields().joined("Content-Range")).isEqualTo(contentRange);
    assertThat(reply.fields().first("Content-Length").orElse("0"))
        .isEqualTo(Long.toString(reply.span().to() - reply.span().from()));
  }

  @Test
  void aHeadHasTheLengthAndNoBodyOrRange() {
    ConditionalReply reply = reply("HEAD", "Range: bytes=1-2", STORED);
    assertThat(reply.status()).isEqualTo(200);
    assertThat(reply.fields().first("Content-Length")).contains("100");
    assertThat(reply.span().isEmpty()).isTrue();
  }

  @Test
  void anErrorIsNeitherCutNorNotModified() {
    ConditionalReply reply = reply("GET", "Range: bytes=1-2 & If-None-Match: *", head(404, null));
    assertThat(reply.status()).isEqualTo(404);
    assertThat(reply.span()).isEqualTo(new ByteSpan(0, 100));
  }

  @Test
  void aDateVouchesForNoByteWithinItsOwnSecond() {
    assertThat(Validators.strong(head(200, "Last-Modified: Mon, 03 Mar 2025 12:00:00 GMT")))
        .isEmpty();
    assertThat(Validators.strong(head(200, "Last-Modified: Mon, 03 Mar 2025 11:59:59 GMT")))
        .isPresent();
  }

  private static ConditionalReply reply(String method, String request, ResponseHead head) {
    return ConditionalReply.to(
        new WebRequest(method, new WebName("o", "a"), fields(request)), head, 100);
  }
}
