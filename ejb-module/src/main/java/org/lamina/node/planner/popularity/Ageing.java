package org.lamina.node.planner.popularity;

import java.util.Arrays;

/**
 * Counts viewings with exponential ageing, under several half-lives at once, and follows the one
 * that has lately foretold best which title would be asked for. So a steady library is judged on a
 * long memory and a changing one on a short, with nothing to tune.
 *
 * <p>A count is kept as log Σ exp(t / τ) over its viewings' times. That never needs updating as
 * time passes, and keeps counts in the order of their present values.
 */
final class Ageing {
  /** Half-lives run from this many seconds up, each four times the one before. */
  private static final double SHORTEST = 150;

  private static final int COUNT = 9;
  private static final int FIRST_CHOICE = 5;

  /** What every title is credited with in a forecast, so that none is impossible. */
  private static final double CREDIT = 0.2;

  /** How much of the scores survives each viewing. */
  private static final double FADE = 0.998;

  /** How much likelier, as a logarithm, another half-life must have been to take over. */
  private static final double MARGIN = 3;

  private final double[] total = none();
  private final double[] scores = new double[COUNT];
  private int best = FIRST_CHOICE;
  private int fixed = -1;
  private int sinceChange;

  /**
   * Keeps the site's total level across a change of half-life, so that counts read before one and
   * after it can be compared, and need not all be read again at once.
   */
  private double shift;

  static double[] none() {
    double[] counts = new double[COUNT];
    Arrays.fill(counts, Double.NEGATIVE_INFINITY);
    return counts;
  }

  /** Fixes the half-life at the nearest that is kept; 0 lets it follow the viewings. */
  void fix(long seconds) {
    int before = chosen();
    long nearest = Math.round(Math.log(seconds / SHORTEST) / Math.log(4));
    fixed = seconds == 0 ? -1 : (int) Math.max(0, Math.min(COUNT - 1, nearest));
    level(before);
  }

  /** The one of a title's counts that is in force. */
  double logCount(double[] counts) {
    return counts[chosen()] + shift;
  }

  private int chosen() {
    return fixed < 0 ? best : fixed;
  }

  double halfLifeSeconds() {
    return halfLife(chosen());
  }

  /** Scores each half-life by the chance that it gave the title now asked for. */
  void judge(double[] counts, double now, int titles) {
    int leader = best;
    for (int i = 0; i < COUNT; i++) {
      double present = stamp(i, now);
      double chance =
          (Math.exp(Math.min(30, counts[i] - present)) + CREDIT)
              / (Math.exp(Math.min(30, total[i] - present)) + CREDIT * titles);
      scores[i] = FADE * scores[i] + Math.log(chance);
    }
    for (int i = 0; i < COUNT; i++) {
      leader = scores[i] > scores[leader] ? i : leader;
    }
    int before = chosen();
    // A change means ranking every title again, so the more titles, the more viewings lie between
    // two.
    if (++sinceChange >= titles / 2 && scores[leader] > scores[best] + MARGIN) {
      best = leader;
      sinceChange = 0;
    }
    level(before);
  }

  void count(double[] counts, double now) {
    for (int i = 0; i < COUNT; i++) {
      counts[i] = logSum(counts[i], stamp(i, now));
      total[i] = logSum(total[i], stamp(i, now));
    }
  }

  /** Takes in a title's saved counts. */
  void include(double[] counts) {
    Arrays.setAll(total, i -> logSum(total[i], counts[i]));
  }

  private void level(int before) {
    if (Double.isFinite(total[before]) && Double.isFinite(total[chosen()])) {
      shift += total[before] - total[chosen()];
    }
  }

  private static double halfLife(int index) {
    return SHORTEST * Math.pow(4, index);
  }

  private static double stamp(int index, double now) {
    return now * Math.log(2) / halfLife(index);
  }

  private static double logSum(double one, double other) {
    double high = Math.max(one, other);
    return high == Double.NEGATIVE_INFINITY
        ? high
        : high + Math.log1p(Math.exp(Math.min(one, other) - high));
  }
}
