package org.lamina.web.console;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** Bars over time, in a box of 120 by 40 units. */
public record Chart(List<Bar> bars, String peak) {
  private static final double WIDTH = 120;
  private static final double HEIGHT = 40;

  /** One stretch of time; its height is 0 only if its value is. */
  public record Bar(double x, double y, double width, double height, String label) {}

  /** A value, and the start of its stretch in words. */
  record Point(String when, double value) {}

  /** The top of the box stands for the greatest value, or for {@code atLeast}. */
  static Chart of(List<Point> points, double atLeast, DoubleFunction<String> inWords) {
    double top = Math.max(atLeast, points.stream().mapToDouble(Point::value).max().orElse(0));
    double step = WIDTH / Math.max(1, points.size());
    List<Bar> bars = new ArrayList<>();
    for (int at = 0; at < points.size(); at++) {
      Point point = points.get(at);
      if (point.value() > 0) {
        double height = round(Math.max(0.6, HEIGHT * point.value() / top));
        bars.add(
            new Bar(
                round(at * step),
                round(HEIGHT - height),
                round(0.85 * step),
                height,
                point.when() + ": " + inWords.apply(point.value())));
      }
    }
    return new Chart(bars, bars.isEmpty() ? "" : inWords.apply(top));
  }

  private static double round(double units) {
    return Math.round(100 * units) / 100.0;
  }
}
