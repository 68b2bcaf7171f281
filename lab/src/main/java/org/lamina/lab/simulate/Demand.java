package org.lamina.lab.simulate;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What the made-up workloads share: random lengths, Poisson arrivals and Zipf(1) ranks. */
public final class Demand {
  public static final long SECOND = 1_000_000;
  public static final long BLOCK = 2 * SECOND;

  /** The simulated clock starts here, in 2026. */
  private static final long EPOCH = 1_767_225_600 * SECOND;

  private final Random random;
  private final double[] cumulative;
  private long now = EPOCH;

  public Demand(Random random, int titles) {
    this.random = random;
    cumulative = IntStream.rangeClosed(1, titles).mapToDouble(rank -> 1.0 / rank).toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
  }

  /** Neighbouring seeds would give {@link Random} nearly the same first numbers. */
  public static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  /** Whole blocks, from one number of seconds to another. */
  public long length(int shortest, int longest) {
    return BLOCK * (shortest / 2 + random.nextInt((longest - shortest) / 2 + 1));
  }

  public long nextArrival(double meanGapSeconds) {
    now += Math.round(-Math.log(1 - random.nextDouble()) * meanGapSeconds * SECOND);
    return now;
  }

  /** From 0, the most popular. */
  public int nextRank() {
    int found =
        Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
    return found >= 0 ? found : -found - 1;
  }
}
