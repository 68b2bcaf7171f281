package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.Preload;

class PageFormatTest {
  private final PageFormat format = new PageFormat();

  @ParameterizedTest
  @CsvSource({
    "0, 0 B",
    "-1500, −1.5 kB",
    "1000, 1.0 kB",
    "99960, 100 kB",
    "999999, 1.0 MB",
    "10000000000, 10.0 GB",
    "9223372036854775807, 9.2 EB"
  })
  void sizes(long bytes, String expected) {
    assertThat(format.size(bytes)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"-1, 0:00", "59.96, 1:00", "754, 12:34", "90061, 25:01:01"})
  void times(double seconds, String expected) {
    assertThat(format.clock(MediaTime.ofSeconds(seconds))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "999, 1000, 99", "7, 7, 100", "9, 7, 100"})
  void shares(long part, long whole, int expected) {
    assertThat(format.percent(part, whole)).isEqualTo(expected);
  }

  @Test
  void aPreloadThatDoesNotFitHasItsSizesInUnits() {
    var preload =
        new Preload(
            UUID.randomUUID(),
            new TitleName("videos", "a.mp4"),
            MediaTime.ZERO,
            false,
            Preload.State.FAILED,
            0,
            "it takes about 1664320 bytes, and the cache has room for 900000");
    assertThat(new PageFormat().cause(preload))
        .isEqualTo("it takes about 1.7 MB, and the cache has room for 900 kB");
  }
}
