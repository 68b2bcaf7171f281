package org.lamina.lab.zink;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicy;

/** One order of retransmission on many random videos, and the means of what it does to them. */
final class OrderTrial {
  /** The paper gives no length. */
  static final int SLOTS = 300;

  static final int CACHED_LAYERS = 10;

  /** The spectrum is taken every so many slots. */
  private static final int STRIDE = 10;

  final String name;
  final int originalLayers;

  private final PrefetchPolicy prefetch;
  private final double[] spectra = new double[SLOTS / STRIDE + 1];
  private final double[] heights = new double[SLOTS];
  private long sent;
  private long late;
  private int videos;

  OrderTrial(String name, PrefetchPolicy prefetch, int originalLayers) {
    this.name = name;
    this.prefetch = prefetch;
    this.originalLayers = originalLayers;
  }

  /** Every trial gets the same videos from the same seed. */
  static Random videos(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  static Video next(Random videos) {
    return Video.random(videos, SLOTS, CACHED_LAYERS);
  }

  void run(long seed, int count) {
    Random random = videos(seed);
    for (int i = 0; i < count; i++) {
      measure(next(random));
    }
  }

  /** What a viewing leaves of one video. It does not count in the means. */
  int[] shapeAfter(Video video) {
    new Retransmission(video, prefetch, originalLayers).play(SLOTS);
    return video.heights();
  }

  static double[] times() {
    return IntStream.rangeClosed(0, SLOTS / STRIDE).mapToDouble(i -> i * STRIDE).toArray();
  }

  double[] spectra() {
    return Arrays.stream(spectra).map(sum -> sum / videos).toArray();
  }

  double finalSpectrum() {
    return spectra[spectra.length - 1] / videos;
  }

  double lowestSpectrum() {
    return Arrays.stream(spectra()).min().orElseThrow();
  }

  /** The mean number of layers after the viewing, from one slot up to but not including another. */
  double quality(int from, int to) {
    return Arrays.stream(heights, from, to).average().orElseThrow() / videos;
  }

  double lateShare() {
    return late / (double) Math.max(1, sent);
  }

  private void measure(Video video) {
    Retransmission viewing = new Retransmission(video, prefetch, originalLayers);
    spectra[0] += video.spectrum();
    for (int i = 1; i < spectra.length; i++) {
      viewing.play(STRIDE);
      spectra[i] += video.spectrum();
    }
    int[] after = video.heights();
    Arrays.setAll(heights, slot -> heights[slot] + after[slot]);
    sent += viewing.sent();
    late += viewing.late();
    videos++;
  }
}
