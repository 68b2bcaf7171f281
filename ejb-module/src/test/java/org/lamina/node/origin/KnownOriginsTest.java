package org.lamina.node.origin;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KnownOriginsTest {
  private final KnownOrigins known = new KnownOrigins();

  @Test
  void anOriginIsCurrentUntilItMovesEvenIfItMovesBack() {
    OriginRow first = row("rtsp://a");
    known.learn(first);
    OriginRow edited = row("rtsp://a");
    edited.keepGenerationOf(first);

    assertThat(known.isCurrent(edited)).isTrue();
    assertThat(known.isCurrent(row("rtsp://a"))).isFalse();
  }

  @Test
  void theLibraryIsCurrentOnlyWhileNoOriginHasItsName() {
    assertThat(known.isCurrent(row("file:///videos/"))).isTrue();
    assertThat(known.isCurrent(row("rtsp://a"))).isFalse();

    known.learn(row("rtsp://a"));
    assertThat(known.isCurrent(row("file:///videos/"))).isFalse();

    known.forget("library");
    assertThat(known.isCurrent(row("file:///videos/"))).isTrue();
  }

  private static OriginRow row(String url) {
    return new OriginRow(
        new Origin("library", new OriginUrl(URI.create(url), null), OriginSettings.of(Map.of())));
  }
}
