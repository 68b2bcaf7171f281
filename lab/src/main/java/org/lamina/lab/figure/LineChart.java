package org.lamina.lab.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Curves over two linear axes that start at 0, with a legend beside them. */
public final class LineChart {
  private static final int TOP = 52;
  private static final int BOTTOM = 390;
  private static final int LEFT = 70;
  private static final int RIGHT = 670;
  private static final String GROUND = "#c4c4c4";

  /** A curve with no more points than this shows each of them. */
  private static final int FEW = 16;

  private final String heading;
  private final String across;
  private final String up;
  private final List<String> names = new ArrayList<>();
  private final List<double[]> xs = new ArrayList<>();
  private final List<double[]> ys = new ArrayList<>();

  private boolean grounded;

  public LineChart(String heading, String across, String up) {
    this.heading = heading;
    this.across = across;
    this.up = up;
  }

  public void add(String name, double[] x, double[] y) {
    names.add(name);
    xs.add(x.clone());
    ys.add(y.clone());
  }

  /** Values at whole steps from a first. */
  public void add(String name, int first, double[] y) {
    add(name, IntStream.range(first, first + y.length).asDoubleStream().toArray(), y);
  }

  /** Levels that each hold for one step from 0. */
  public void addSteps(String name, int[] levels) {
    add(
        name,
        IntStream.range(0, 2 * levels.length).map(i -> (i + 1) / 2).asDoubleStream().toArray(),
        IntStream.range(0, 2 * levels.length).mapToDouble(i -> levels[i / 2]).toArray());
  }

  /** Draws the first series as grey ground, on which the others stand. */
  public void shadeFirst() {
    grounded = true;
  }

  public String svg() {
    Svg svg = new Svg(heading, BOTTOM + 56);
    Axis x = Axis.upTo(highest(xs), LEFT, RIGHT);
    Axis y = Axis.upTo(highest(ys), BOTTOM, TOP);
    for (int i = y.steps(); i >= 0; i--) {
      svg.rule(LEFT, y.tick(i), RIGHT, y.tick(i), i == 0 ? Svg.INK : Svg.RULE);
      svg.text(LEFT - 8, y.tick(i) + 4, "end", y.label(i));
    }
    for (int i = 0; i <= x.steps(); i++) {
      svg.rule(x.tick(i), BOTTOM, x.tick(i), BOTTOM + 5, Svg.INK);
      svg.text(x.tick(i), BOTTOM + 20, "middle", x.label(i));
    }
    svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 44, "middle", across);
    svg.uprightText(22, (TOP + BOTTOM) / 2.0, up);
    for (int series = 0; series < names.size(); series++) {
      double[] px = Arrays.stream(xs.get(series)).map(x::place).toArray();
      double[] py = Arrays.stream(ys.get(series)).map(y::place).toArray();
      double row = TOP + 8 + 22.0 * series;
      if (grounded && series == 0) {
        svg.area(px, py, BOTTOM, GROUND);
        svg.box(RIGHT + 16, row - 6, 27, 12, GROUND);
      } else {
        curve(svg, px, py, grounded ? series - 1 : series, row);
      }
      svg.text(RIGHT + 50, row + 4, "start", names.get(series));
    }
    return svg.finish();
  }

  private static void curve(Svg svg, double[] x, double[] y, int style, double legendRow) {
    svg.curve(x, y, style);
    for (int i = 0; x.length <= FEW && i < x.length; i++) {
      svg.dot(x[i], y[i], Svg.colour(style));
    }
    svg.curve(new double[] {RIGHT + 16, RIGHT + 43}, new double[] {legendRow, legendRow}, style);
  }

  private static double highest(List<double[]> series) {
    return series.stream().flatMapToDouble(Arrays::stream).max().orElse(0);
  }
}
