package org.lamina.media.title;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathSpellingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Grüße.mp4             | Gr%C3%BC%C3%9Fe.mp4    | Grüße.mp4
          Gr%c3%bc%c3%9fe.mp4   | Gr%C3%BC%C3%9Fe.mp4    | Grüße.mp4
          100% sure.mp4         | 100%25%20sure.mp4      | 100% sure.mp4
          a%281%29%24[%41]😀    | a(1)$%5BA%5D%F0%9F%98%80 | a(1)$[A]😀
          a%2fb%26c&d           | a%2Fb%26c&d            | a%2Fb&c&d
          é?f=%c3%a9&s=%2b%41%  | %C3%A9?f=%C3%A9&s=%2b%41% | é?f=é&s=+A%
          a%0a%e2%80%ae%ff%c0%80 | a%0A%E2%80%AE%FF%C0%80 | a%0A%E2%80%AE%FF%C0%80
          %2541                 | %2541                  | %41
          p/id=7%241            | p/id=7%241             | p/id=7$1
          """)
  void aPathHasOneSpellingAndOneReading(String written, String canonical, String readable) {
    assertThat(new TitleName("o", written).path()).isEqualTo(canonical);
    assertThat(PathSpelling.canonical(canonical)).isEqualTo(canonical);
    assertThat(PathSpelling.readable(canonical)).isEqualTo(readable);
    assertThat(PathSpelling.alternatives(canonical))
        .allMatch(other -> PathSpelling.canonical(other).equals(canonical));
  }

  @Test
  void anOriginThatDecodesNothingCanBeAskedInItsOwnSpelling() {
    assertThat(PathSpelling.alternatives("%C3%A9%20(1)?a=:"))
        .containsExactly("é%20(1)?a=:", "%C3%A9%20%281%29?a=:", "%c3%a9%20(1)?a=:");
    assertThat(PathSpelling.alternatives("a%20b.mp4")).isEmpty();
  }

  @Test
  void whatMustBeRefusedIsNotHidden() {
    assertThat(PathSpelling.canonical("a\r\nb\ufffd")).isEqualTo("a\r\nb\ufffd");
  }
}
