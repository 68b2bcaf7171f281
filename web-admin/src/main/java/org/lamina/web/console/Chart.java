package org.lamina.web.console;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * Bars over time, in a box of 120 by 40 units.
 *
 * @param scale what the top stands for, and the bottom if that is below zero; empty with no bars
 */
public record Chart(List<Bar> bars, String scale) {
  private static final double WIDTH = 120;
  private static final double HEIGHT = 40;
  private static final double LEAST_HEIGHT = 0.6;

  /** One stretch of time whose value is not 0. A negative one hangs below the line of zero. */
  public record Bar(
      double x, double y, double width, double height, boolean negative, String label) {}

  /** A value, and the start of its stretch in words. */
  record Point(String when, double value) {}

  /** The box spans all values, zero and {@code atLeast}. */
  static Chart of(List<Point> points, double atLeast, DoubleFunction<String> inWords) {
    DoubleSummaryStatistics values = points.stream().mapToDouble(Point::value).summaryStatistics();
    double top = Math.max(atLeast, values.getMax());
    double bottom = Math.min(0, values.getMin());
    double unit = HEIGHT / (top - bottom);
    double step = WIDTH / Math.max(1, points.size());
    List<Bar> bars = new ArrayList<>();
    for (int at = 0; at < points.size(); at++) {
      Point point = points.get(at);
      if (point.value() != 0) {
        boolean negative = point.value() < 0;
        double height = Math.max(LEAST_HEIGHT, unit * Math.abs(point.value()));
        double y =
            negative ? Math.min(unit * top, HEIGHT - height) : Math.max(0, unit * top - height);
        bars.add(
            new Bar(
                round(at * step),
                round(y),
                round(0.85 * step),
                round(height),
                negative,
                point.when() + ": " + inWords.apply(point.value())));
      }
    }
    String scale = inWords.apply(top) + (bottom < 0 ? ", down to " + inWords.apply(bottom) : "");
    return new Chart(bars, bars.isEmpty() ? "" : scale);
  }

  private static double round(double units) {
    return Math.round(100 * units) / 100.0;
  }
}
