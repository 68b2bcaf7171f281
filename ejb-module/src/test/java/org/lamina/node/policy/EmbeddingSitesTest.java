package org.lamina.node.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.settings.InvalidSetting;

class EmbeddingSitesTest {
  @ParameterizedTest
  @CsvSource({
    "https://intranet.example.com, https://intranet.example.com",
    "HTTPS://Intranet.Example.com:443/, https://intranet.example.com",
    "intranet.example.com, https://intranet.example.com",
    "wiki:8090, https://wiki:8090",
    "http://wiki:80/*, http://wiki",
    "http://10.1.2.3:443, http://10.1.2.3:443",
    "*.example.com, https://*.example.com",
    "https://bücher.example, https://xn--bcher-kva.example",
  })
  void aSiteIsWrittenAsBrowsersDo(String typed, String site) {
    assertThat(EmbeddingSites.parse(typed).sites()).containsExactly(site);
  }

  @Test
  void anyUsualSeparatorWillDo() {
    assertThat(EmbeddingSites.parse(" a.example,b.example;\r\nc.example\u00a0a.example/\n").sites())
        .containsExactly("https://a.example", "https://b.example", "https://c.example");
    assertThat(EmbeddingSites.parse("").sites()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "*, name each site",
        "https://*, name each site",
        "*.com, a whole domain",
        "*.0.0.1, a whole domain",
        "https://a.example/news/1, write https://a.example",
        "ftp://a.example, write a site as",
        "https:, write a site as",
        "https://me@a.example, write a site as",
        "https://a..example, write a site as",
        "https://a.*.example, write a site as",
        "https://a.example:70000, write a site as",
        "'unsafe-inline', write a site as",
        "http://[::1]:80, IPv6",
      })
  void thePolicyRefusesWhatIsNoSite(String typed, String advice) {
    assertThatThrownBy(() -> Policy.DEFAULT.with(Map.of("embeddingSites", typed)))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContainingAll("embeddingSites", typed, advice);
  }

  @Test
  void theListHasALimit() {
    assertThatThrownBy(() -> EmbeddingSites.parse("a.example ".repeat(301)))
        .hasMessageContaining("at most 3000 characters");
  }

  @ParameterizedTest
  @CsvSource({
    "http://wiki:8090, true",
    "http://wiki, false",
    "https://wiki:8090, false",
    "https://a.example.com, true",
    "https://a.b.example.com, true",
    "https://example.com, false",
    "https://.example.com, false",
    "https://badexample.com, false",
    "https://a.example.com.other.example, false",
    "https://a.example.com:8443, false",
    "http://a.example.com, false",
    "https://other.example/.example.com, false",
    "null, false",
  })
  void anOriginMustMatchInSchemeHostAndPort(String origin, boolean allowed) {
    assertThat(EmbeddingSites.parse("http://wiki:8090 *.example.com").allows(origin))
        .isEqualTo(allowed);
  }
}
