package org.lamina.rtsp.thinning;

import java.util.List;
import java.util.stream.Stream;
import org.lamina.rtsp.congestion.Average;
import org.lamina.rtsp.congestion.Demand;

/** The rates of a title's layers, from the GOPs that a viewing has lately come to. */
public final class Ladder {
  private static final double MEMORY_SECONDS = 6;

  /** A rate is taken to reach into a layer if it may within a block or two. */
  private static final double OUTLOOK = 1.2;

  private final List<Average> layers;
  private final List<Average> pictures;
  private final Average unthinnable = new Average(MEMORY_SECONDS);

  Ladder(int count) {
    layers = Stream.generate(() -> new Average(MEMORY_SECONDS)).limit(count).toList();
    pictures = Stream.generate(() -> new Average(MEMORY_SECONDS)).limit(count).toList();
  }

  /**
   * @param present how many layers the GOP was taken from
   */
  void observe(Outline gop, int present) {
    double[] bytes = new double[layers.size()];
    int[] steps = new int[layers.size()];
    double other = 0;
    for (Outline.Step step : gop.steps()) {
      bytes[gop.layer(step.kind(), step.ordinal())] += step.bytes();
      steps[gop.layer(step.kind(), step.ordinal())]++;
      other += step.kind() == Kind.OTHER ? step.bytes() : 0;
    }
    for (int layer = 0; layer < Math.min(present, bytes.length); layer++) {
      layers.get(layer).add(bytes[layer], gop.seconds());
      pictures.get(layer).add(steps[layer], gop.seconds());
    }
    unthinnable.add(other, gop.seconds());
  }

  /** The pictures each second in the layers above so many. */
  double picturesAbove(int present) {
    return pictures.stream().skip(present).mapToDouble(Average::value).sum();
  }

  /** The rate of what is left when even key frames go. */
  public double unthinnable() {
    return unthinnable.value();
  }

  /**
   * What the title takes.
   *
   * @param thins whether layer 0 is the least that the viewing can do with, or every frame
   */
  public Demand demand(boolean thins) {
    if (!unthinnable.isKnown()) {
      return Demand.UNKNOWN;
    }
    double whole = layers.stream().mapToDouble(Average::value).sum();
    return new Demand(thins ? layers.get(0).value() : whole, whole);
  }

  /** How many of the lowest layers a rate can draw on. */
  int reach(double rate) {
    double sum = 0;
    for (int layer = 0; layer < layers.size(); layer++) {
      sum += layers.get(layer).value();
      if (sum > OUTLOOK * rate) {
        return layer + 1;
      }
    }
    return layers.size();
  }
}
