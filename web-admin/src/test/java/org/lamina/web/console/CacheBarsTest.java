package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.snapshot.TitleSummary.Span;

class CacheBarsTest {
  private final CacheBars bars = new CacheBars();

  @Test
  void drawsEachSpanWhereItLies() {
    TitleSummary title = title(100, span(0, 10), span(50, 75));
    assertThat(path(title)).isEqualTo("M0 0H40V1H0zM200 0H300V1H200z");
    assertThat(bars.percent(title)).isEqualTo(35);
  }

  @Test
  void theShortestSpansShowAndShareAColumn() {
    assertThat(path(title(86_400, span(0, 2), span(4, 6)))).isEqualTo("M0 0H1V1H0z");
  }

  @Test
  void aRoundedDurationStillCountsAsWhole() {
    assertThat(bars.percent(title(20, span(0, 19.96)))).isEqualTo(100);
    assertThat(path(title(20, span(0, 20.5)))).isEqualTo("M0 0H400V1H0z");
    assertThat(bars.percent(title(3600, span(0, 3598)))).isEqualTo(99);
  }

  private String path(TitleSummary title) {
    return bars.path(title, title.spans());
  }

  private static Span span(double from, double to) {
    return new Span(MediaTime.ofSeconds(from), MediaTime.ofSeconds(to));
  }

  private static TitleSummary title(double seconds, Span... spans) {
    return new TitleSummary(
        new UUID(0, 1),
        new TitleName("a", "b"),
        MediaTime.ofSeconds(seconds),
        0,
        false,
        0,
        0,
        List.of(),
        List.of(spans));
  }
}
