package org.lamina.lab.figure;

import java.util.ArrayList;
import java.util.List;

/** Horizontal bars, each with its name and its value. */
public final class BarChart {
  private static final int TOP = 48;
  private static final int LEFT = 170;
  private static final int ROW = 28;

  /** What a bar's colour says. */
  public enum Tone {
    OURS,
    OTHER,
    REFERENCE
  }

  private record Bar(String name, double value, Tone tone) {}

  private final String heading;
  private final String measure;
  private final List<Bar> bars = new ArrayList<>();

  public BarChart(String heading, String measure) {
    this.heading = heading;
    this.measure = measure;
  }

  public void add(String name, double value, Tone tone) {
    bars.add(new Bar(name, value, tone));
  }

  public String svg() {
    int bottom = TOP + ROW * bars.size();
    Svg svg = new Svg(heading, bottom + 56);
    Axis axis =
        Axis.upTo(bars.stream().mapToDouble(Bar::value).max().orElse(0), LEFT, Svg.WIDTH - 70);
    for (int i = 0; i <= axis.steps(); i++) {
      svg.rule(axis.tick(i), TOP, axis.tick(i), bottom, i == 0 ? Svg.INK : Svg.RULE);
      svg.text(axis.tick(i), bottom + 18, "middle", axis.label(i));
    }
    svg.text((axis.start() + axis.end()) / 2, bottom + 42, "middle", measure);
    for (int i = 0; i < bars.size(); i++) {
      Bar bar = bars.get(i);
      int y = TOP + ROW * i;
      String colour =
          switch (bar.tone()) {
            case OURS -> Svg.colour(0);
            case OTHER -> Svg.colour(5);
            case REFERENCE -> "#aaa";
          };
      svg.text(LEFT - 8, y + 18, "end", bar.name());
      svg.box(LEFT, y + 4, axis.place(bar.value()) - LEFT, ROW - 8, colour);
      svg.text(axis.place(bar.value()) + 6, y + 18, "start", Table.decimal(bar.value(), 3));
    }
    return svg.finish();
  }
}
