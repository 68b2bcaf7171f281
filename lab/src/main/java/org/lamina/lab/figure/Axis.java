package org.lamina.lab.figure;

import java.math.BigDecimal;
import java.util.stream.IntStream;

/** A linear scale from 0 to a round number, laid between two coordinates. */
record Axis(BigDecimal step, int steps, double start, double end) {
  private static final int MOST_STEPS = 8;

  static Axis upTo(double highest, double start, double end) {
    double top = highest > 0 ? highest * (1 - 1e-9) : 1;
    int power = (int) Math.floor(Math.log10(top / MOST_STEPS));
    BigDecimal step =
        IntStream.of(1, 2, 5, 10)
            .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power))
            .filter(round -> round.doubleValue() * MOST_STEPS >= top)
            .findFirst()
            .orElseThrow();
    return new Axis(step, (int) Math.ceil(top / step.doubleValue()), start, end);
  }

  double place(double value) {
    return start + (end - start) * value / (step.doubleValue() * steps);
  }

  double tick(int index) {
    return start + (end - start) * index / steps;
  }

  String label(int index) {
    return step.multiply(BigDecimal.valueOf(index)).stripTrailingZeros().toPlainString();
  }
}
