package org.lamina.node.origin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.adapter.api.Upstream.Transport;
import org.lamina.node.settings.InvalidSetting;

class StartupOriginsTest {
  private static final Origin KNOWN =
      origin("rtsp://old", new Credentials("u", "p"), Transport.UDP, 3);

  @Test
  void readsEntriesBetweenAnyWhiteSpace() {
    assertThat(StartupOrigins.parse(" a=rtsp://x/k=v\n\tb=rtsp://y ", Map.of()))
        .extracting(origin -> origin.name() + " " + origin.upstream().url())
        .containsExactly("a rtsp://x/k=v", "b rtsp://y");
    assertThat(StartupOrigins.parse("", Map.of())).isEmpty();
  }

  @Test
  void theSameUrlKeepsTheOtherFields() {
    assertThat(StartupOrigins.parse("a=rtsp://old/", Map.of("a", KNOWN))).containsExactly(KNOWN);
  }

  @Test
  void credentialsInTheUrlReplaceTheKeptOnes() {
    assertThat(StartupOrigins.parse("a=rtsp://v:q@old", Map.of("a", KNOWN)))
        .containsExactly(origin("rtsp://old", new Credentials("v", "q"), Transport.UDP, 3));
  }

  @Test
  void anotherServerNeverGetsTheOldPassword() {
    assertThat(StartupOrigins.parse("a=rtsp://new", Map.of("a", KNOWN)))
        .containsExactly(origin("rtsp://new", null, Transport.TCP, null));
  }

  @ParameterizedTest
  @CsvSource({"rtsp://old", "https://new"})
  void theLimitsOfTheLinkAndOfViewersOutlastAStart(String url) {
    Origin owner =
        new Origin(
            "a",
            KNOWN.address(),
            OriginSettings.of(
                Map.of(
                    "bitsPerSecond",
                    2_000_000,
                    "schedule",
                    "08:00-18:00 sessions=2",
                    "viewerBitsPerSecond",
                    800_000,
                    "neverThin",
                    true)));
    Origin sharing = new Origin("b", KNOWN.address(), OriginSettings.of(Map.of("link", "a")));
    assertThat(StartupOrigins.parse("a=" + url + " b=" + url, Map.of("a", owner, "b", sharing)))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("upstream")
        .containsExactly(owner, sharing);
  }

  @ParameterizedTest
  @CsvSource({
    "rtsp://u:secret@host, number 1: it must have the form NAME=URL",
    "a=rtsp://x rtsp://u:secret=1@host, number 2: url must start",
    "-a=rtsp://u:secret@host, number 1: name must",
    "a=rtsp://u:secret%0D%0A@host, no control characters",
    "a=rtsp://:secret@host, username must not be empty",
    "a=rtsp://x a=rtsp://y, given twice"
  })
  void namesTheBadEntryByItsPlace(String setting, String cause) {
    assertThatThrownBy(() -> StartupOrigins.parse(setting, Map.of()))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  private static Origin origin(
      String url, Credentials credentials, Transport transport, Integer maxSessions) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("transport", transport.name());
    settings.put("maxSessions", maxSessions);
    return new Origin(
        "a", new OriginUrl(URI.create(url), credentials), OriginSettings.of(settings));
  }
}
