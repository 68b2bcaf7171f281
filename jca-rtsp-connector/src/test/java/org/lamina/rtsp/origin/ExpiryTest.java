package org.lamina.rtsp.origin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.rtsp.api.Validity;
import org.lamina.rtsp.message.Headers;

class ExpiryTest {
  private static final Instant NOW = Instant.parse("2030-01-01T08:00:00Z");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Cache-Control | no-cache                      | 0    | ''
          Cache-Control | public, max-age="600"         | 600  | ''
          Cache-Control | must-revalidate               | 0    | ''
          Cache-Control | no-transform                  |      | ''
          Expires       | Monday, 1 Jan 2030 09:00:00 UTC | 3600 | ''
          Expires       | -1                            | 0    | ''
          Last-Modified | Tue, 01 Jan 2030 07:00:00 GMT |      | 2030-01-01T07:00:00Z
          Last-Modified | Tue, 01 Jan 2030 08:00:01 GMT |      | ''
          Last-Modified | yesterday                     |      | ''
          """)
  void aHeaderGivesALifetimeOrAValidator(
      String name, String value, Long seconds, String validator) {
    assertThat(Expiry.of(new Headers().add(name, value), false, NOW))
        .isEqualTo(
            new Validity(validator, seconds == null ? null : Duration.ofSeconds(seconds), false));
  }

  @Test
  void aChildReadsWhatItsParentStatesAndNoCopyGetsYounger() {
    var atParent = new Validity("a-file", Duration.ofSeconds(60), false, Duration.ofMillis(41_200));

    assertThat(Expiry.of(Expiry.headers(atParent), false, NOW))
        .isEqualTo(atParent.withAge(Duration.ofSeconds(42)));
    assertThat(Expiry.of(Expiry.headers(Validity.NONE), false, NOW)).isEqualTo(Validity.NONE);
  }
}
