package org.lamina.node.webcache.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.node.webcache.rules.CacheRulesTest.fields;

import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardedFieldsTest {
  private static final URI ORIGIN = URI.create("http://media.example/pub");
  private static final WebName NAME = new WebName("o", "films/a.m3u8?t=1");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "..",
        "a/../../b",
        "%2e%2E/b",
        ".%2e%2fb",
        "%252e%252e%252fb",
        "..\\b",
        "..%5cb",
        "..;x/b",
        "..%20/b",
        "..%00",
        "..%3fx",
        "%u002e%u002e/b",
        "a b",
        "a?b#c",
        "a\r\nHost: b"
      })
  void aPathCannotClimbOrBreakOut(String path) {
    assertThatThrownBy(() -> WebName.parse("/web/o/" + path))
        .isInstanceOfSatisfying(WebRefusal.class, e -> assertThat(e.status()).isEqualTo(400));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/a//b/./c", "a..b/..c", "a%2Fb%25?up=../../x&%zz=|", "a;b=c"})
  void anyOtherStaysAsItIs(String path) throws WebRefusal {
    assertThat(WebName.parse("/web/o/" + path)).isEqualTo(new WebName("o", path));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          b.m3u8?x=|#y /web/o/films/b.m3u8?x=|#y
          ../b/. /web/o/b/
          ?t=2 /web/o/films/a.m3u8?t=2
          /pub/b /web/o/b
          /pub/ä /web/o/%E4
          HTTP://Media.Example:80/pub/b /web/o/b
          //media.example/pub/b /web/o/b
          /public http://media.example/public
          ../../../api/v1/policy http://media.example/api/v1/policy
          https://media.example/pub/b https://media.example/pub/b
          //other.example http://other.example/
          /pub/%2e%2e/%2e%2e/login.xhtml ''
          /pub/..\\..\\login.xhtml ''
          javascript:alert(1) ''
          """)
  void aLocationLeadsIntoTheOriginOrAwayFromTheNode(String sent, String seen) {
    assertThat(
            ForwardedFields.toViewer(fields("Location: " + sent), NAME, ORIGIN).joined("Location"))
        .isEqualTo(seen);
  }

  @Test
  void onlyEndToEndFieldsWithoutTheNodesLoginsReachAnOrigin() {
    HeaderFields request =
        fields(
            "Accept: a & Cookie: b & Authorization: Basic c & Connection: X-Hop & X-Hop: d & TE: e"
                + " & Proxy-Authorization: f & Referer: g & X_Original_URL: /h & X-Player: i");
    assertThat(ForwardedFields.toOrigin(request, false))
        .isEqualTo(fields("Accept: a & X-Player: i"));
  }

  @Test
  void aBearerTokenPassesUnlessTheNodeLogsInItself() {
    HeaderFields request = fields("Authorization: Bearer a");
    assertThat(ForwardedFields.toOrigin(request, false)).isEqualTo(request);
    assertThat(ForwardedFields.toOrigin(request, true)).isEqualTo(HeaderFields.NONE);
  }

  @Test
  void nothingThatActsOnTheHostReachesAViewer() {
    HeaderFields response =
        fields(
            "ETag: a & Set-Cookie: b & Clear-Site-Data: c & Service-Worker-Allowed: / & Refresh: 0"
                + " & WWW-Authenticate: Basic & Strict-Transport-Security: d & Alt-Svc: e & Link: f"
                + " & Access-Control-Allow-Credentials: true & X-Accel-Redirect: g & X-Take: h"
                + " & Content-Security-Policy: i & X-Content-Type-Options: j");
    assertThat(ForwardedFields.toViewer(response, NAME, ORIGIN))
        .isEqualTo(fields("ETag: a & X-Take: h"));
  }
}
