package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.List;
import java.util.stream.Stream;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;

/** The rates of a title's layers, from the GOPs that a viewing has lately come to. */
public final class LayerRates {
  private static final double MEMORY_SECONDS = 6;

  /** A rate is taken to reach into a layer if it may within a block or two. */
  private static final double OUTLOOK = 1.2;

  /** A file's layer is fetched whole, and so only if this much of it fits under a cap. */
  private static final double WORTHWHILE = 0.2;

  private final List<DecayingRatio> layers;
  private final List<DecayingRatio> pictures;
  private final DecayingRatio unthinnable = new DecayingRatio(MEMORY_SECONDS);

  LayerRates(int count) {
    layers = Stream.generate(() -> new DecayingRatio(MEMORY_SECONDS)).limit(count).toList();
    pictures = Stream.generate(() -> new DecayingRatio(MEMORY_SECONDS)).limit(count).toList();
  }

  /**
   * @param present how many layers the GOP was taken from
   */
  void observe(GopOutline gop, int present) {
    double[] bytes = new double[layers.size()];
    int[] steps = new int[layers.size()];
    double other = 0;
    for (GopOutline.Step step : gop.steps()) {
      bytes[gop.layer(step.kind(), step.ordinal())] += step.bytes();
      steps[gop.layer(step.kind(), step.ordinal())]++;
      other += step.kind() == FramePriority.OTHER ? step.bytes() : 0;
    }
    for (int layer = 0; layer < Math.min(present, bytes.length); layer++) {
      layers.get(layer).add(bytes[layer], gop.seconds());
      pictures.get(layer).add(steps[layer], gop.seconds());
    }
    unthinnable.add(other, gop.seconds());
  }

  /** The pictures each second in the layers above so many. */
  double picturesAbove(int present) {
    return pictures.stream().skip(present).mapToDouble(DecayingRatio::value).sum();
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
  public TitleRate demand(boolean thins) {
    if (!unthinnable.isKnown()) {
      return TitleRate.UNKNOWN;
    }
    double whole = layers.stream().mapToDouble(DecayingRatio::value).sum();
    return new TitleRate(thins ? layers.get(0).value() : whole, whole);
  }

  /**
   * The same under a cap, which will not rise, for a file, whose layers may each cost a link. Those
   * that have not been seen are taken to share the rest of its rate equally.
   */
  int reachInFile(double cap, double fileRate) {
    double seen = layers.stream().mapToDouble(DecayingRatio::value).sum();
    long unseen = layers.stream().filter(layer -> !layer.isKnown()).count();
    double sum = 0;
    for (int layer = 0; layer < layers.size(); layer++) {
      DecayingRatio known = layers.get(layer);
      double rate = known.isKnown() ? known.value() : Math.max(0, fileRate - seen) / unseen;
      if (layer > 0 && sum + WORTHWHILE * rate > cap) {
        return layer;
      }
      sum += rate;
    }
    return layers.size();
  }

  /** {@link #reachInFile} before any layer has been seen. */
  public static int firstReach(int count, double cap, double fileRate) {
    return new LayerRates(count).reachInFile(cap, fileRate);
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
