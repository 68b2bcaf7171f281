package org.lamina.adapter.rtsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Validity;

class ExpiryHeadersTest {
  private static final Instant NOW = Instant.parse("2030-01-01T08:00:00Z");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Cache-Control | no-cache                      | 0    | '' | NO_CACHE
          Cache-Control | public, max-age="600"         | 600  | '' | UNRESTRICTED
          Cache-Control | must-revalidate               | 0    | '' | MUST_REVALIDATE
          Cache-Control | no-transform                  |      | '' | UNRESTRICTED
          Cache-Control | max-age=9, proxy-revalidate   | 9    | '' | MUST_REVALIDATE
          Cache-Control | Private, max-age=9            | 0    | '' | NO_STORE
          Cache-Control | no-cache, no-store            | 0    | '' | NO_STORE
          Expires       | Monday, 1 Jan 2030 09:00:00 UTC | 3600 | '' | UNRESTRICTED
          Expires       | -1                            | 0    | '' | UNRESTRICTED
          Last-Modified | Tue, 01 Jan 2030 07:00:00 GMT |      | 2030-01-01T07:00:00Z | UNRESTRICTED
          Last-Modified | Tue, 01 Jan 2030 08:00:01 GMT |      | '' | UNRESTRICTED
          Last-Modified | yesterday                     |      | '' | UNRESTRICTED
          """)
  void aHeaderGivesALifetimeOrAValidator(
      String name, String value, Long seconds, String validator, Caching caching) {
    assertThat(ExpiryHeaders.of(new Headers().add(name, value), false, NOW))
        .isEqualTo(
            new Validity(
                    validator,
                    seconds == null ? null : Duration.ofSeconds(seconds),
                    false,
                    Duration.ZERO,
                    Caching.UNRESTRICTED)
                .with(caching));
  }

  @Test
  void aChildReadsWhatItsParentStatesAndNoCopyGetsYounger() {
    var atParent =
        new Validity(
            "a-file",
            Duration.ofSeconds(60),
            false,
            Duration.ofMillis(41_200),
            Caching.UNRESTRICTED);

    assertThat(ExpiryHeaders.of(ExpiryHeaders.headers(atParent), false, NOW))
        .isEqualTo(atParent.withAge(Duration.ofSeconds(42)));
    assertThat(ExpiryHeaders.of(ExpiryHeaders.headers(Validity.NONE), false, NOW))
        .isEqualTo(Validity.NONE);
    for (Caching caching : Caching.values()) {
      assertThat(ExpiryHeaders.caching(ExpiryHeaders.headers(atParent.with(caching))))
          .isEqualTo(caching);
    }
  }
}
