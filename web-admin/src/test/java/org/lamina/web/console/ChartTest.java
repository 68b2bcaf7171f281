package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.lamina.web.console.Chart.Bar;

class ChartTest {
  @Test
  void aNegativeValueHangsBelowTheLineOfZero() {
    Chart chart = chart(100, 0, -300);
    assertThat(chart.bars())
        .extracting(Bar::y, Bar::height, Bar::negative)
        .containsExactly(tuple(0.0, 10.0, false), tuple(10.0, 30.0, true));
    assertThat(chart.scale()).isEqualTo("100.0, down to -300.0");
  }

  @Test
  void onlyZerosLeaveItBlank() {
    assertThat(chart(-5).bars()).extracting(Bar::y, Bar::height).containsExactly(tuple(0.0, 40.0));
    assertThat(chart(0, 0).bars()).isEmpty();
    assertThat(chart().scale()).isEmpty();
  }

  @Test
  void theSmallestValueShowsInsideTheBox() {
    assertThat(chart(1e9, -1).bars().get(1))
        .extracting(Bar::y, Bar::height)
        .containsExactly(39.4, 0.6);
    assertThat(chart(-1e9, 1).bars().get(1))
        .extracting(Bar::y, Bar::height)
        .containsExactly(0.0, 0.6);
  }

  private static Chart chart(double... values) {
    return Chart.of(
        Arrays.stream(values).mapToObj(value -> new Chart.Point("then", value)).toList(),
        0,
        String::valueOf);
  }
}
