package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Upstream;

class AuthChallengeTest {
  private static final Upstream.Credentials USER =
      new Upstream.Credentials("Mufasa", "Circle of Life");

  /** RFC 7616 section 3.9.1. */
  @ParameterizedTest
  @CsvSource({
    "MD5, 8ca523f5e9506fed4657c9700eebdbec",
    "SHA-256, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
  })
  void signsAsTheRfcDoes(String algorithm, String response) {
    assertThat(
            answer(
                "Digest realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm="
                    + algorithm
                    + ", nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\", opaque=\"x\""))
        .contains("response=\"" + response + "\"", "qop=auth, nc=00000001", "opaque=\"x\"");
  }

  @Test
  void takesTheStrongestOffer() {
    String md5 = "Digest realm=\"a, \\\"b\", nonce=1";
    assertThat(answer("Basic realm=r", md5 + ", Digest algorithm=SHA-256, nonce=2"))
        .contains("nonce=\"2\"", "algorithm=SHA-256");
    assertThat(answer(md5, "Digest algorithm=SHA-1", "Basic"))
        .contains("realm=\"a, \\\"b\"")
        .doesNotContain("qop");
    assertThat(answer("Negotiate", "Basic realm=r"))
        .isEqualTo("Basic TXVmYXNhOkNpcmNsZSBvZiBMaWZl");
    assertThat(AuthChallenge.strongest(List.of("Negotiate"))).isEmpty();
  }

  @Property(seed = "12")
  void anyParametersCanBeAnswered(@ForAll String noise) {
    assertThat(answer("Digest realm=" + noise, "Digest nonce=\"" + noise))
        .startsWith("Digest username=\"Mufasa\"");
  }

  private static String answer(String... offers) {
    return AuthChallenge.strongest(List.of(offers))
        .orElseThrow()
        .answer(USER, "GET", "/dir/index.html", 1, "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");
  }
}
