package org.lamina.lab.figure;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A drawing of a fixed width, with a heading. */
final class Svg {
  static final int WIDTH = 860;
  static final String INK = "#222";
  static final String RULE = "#ddd";

  /** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888");

  private final StringBuilder out = new StringBuilder();

  Svg(String heading, int height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='13' role='img'>",
        WIDTH, height);
    add("<title>%s</title><rect width='100%%' height='100%%' fill='white'/>", escape(heading));
    add("<text x='20' y='28' font-size='16' font-weight='bold'>%s</text>", escape(heading));
  }

  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  /**
   * @param anchor start, middle or end
   */
  void text(double x, double y, String anchor, String text) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, escape(text));
  }

  void uprightText(double x, double y, String text) {
    add(
        "<text transform='translate(%.1f %.1f) rotate(-90)' text-anchor='middle'>%s</text>",
        x, y, escape(text));
  }

  void rule(double x1, double y1, double x2, double y2, String colour) {
    add("<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>", x1, y1, x2, y2, colour);
  }

  void box(double x, double y, double width, double height, String colour) {
    add(
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>",
        x, y, width, height, colour);
  }

  void area(double[] xs, double[] ys, double floor, String colour) {
    add(
        "<polygon points='%.1f,%.1f %s %.1f,%2$.1f' fill='%s'/>",
        xs[0], floor, points(xs, ys), xs[xs.length - 1], colour);
  }

  void dot(double x, double y, String colour) {
    add("<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", x, y, colour);
  }

  /** Every second series is dashed, so that one which lies on another does not hide it. */
  void curve(double[] xs, double[] ys, int series) {

    add(
        "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
        points(xs, ys), colour(series), series % 2 == 0 ? "none" : "7 3");
  }

  String finish() {
    return out + "</svg>\n";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(String format, Object... values) {
    out.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String points(double[] xs, double[] ys) {
    return IntStream.range(0, xs.length)
        .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", xs[i], ys[i]))
        .collect(Collectors.joining(" "));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
