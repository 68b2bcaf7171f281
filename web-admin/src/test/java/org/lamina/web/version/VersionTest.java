package org.lamina.web.version;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginUrl;

class VersionTest {
  private final Version first = of("first secret", 1);

  @Test
  void aChangeIsFoundAtAnyDepthAndHoldsNoSecret() {
    Version second = of("second secret", 2);

    assertThat(first.changesTo(second))
        .extracting(Version.Change::field)
        .containsExactly("password", "maxSessions");
    assertThat(first.changesTo(second).toString()).doesNotContain("secret");
    assertThat(second.tag()).isNotEqualTo(first.tag());
    assertThat(of("first secret", 1).tag()).isEqualTo(first.tag());
  }

  @Test
  void ifMatchTakesAListOrAStarAndNoWeakTag() {
    assertThat(first.matches("\"other\", " + first.tag())).isTrue();
    assertThat(first.matches("*")).isTrue();
    assertThat(first.matches("W/" + first.tag())).isFalse();
    assertThat(first.matches("")).isFalse();
    assertThat(Version.ABSENT.matches("*")).isFalse();
  }

  private static Version of(String password, int sessions) {
    var login = new Upstream.Credentials("user", password);
    var address = new OriginUrl(URI.create("rtsp://recorder.example"), login);
    return Version.of(
        new Versions.OriginParts(address, OriginSettings.of(Map.of("maxSessions", sessions))),
        "key");
  }
}
