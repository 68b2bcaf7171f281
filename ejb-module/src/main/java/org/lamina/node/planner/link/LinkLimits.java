package org.lamina.node.planner.link;

/**
 * What an origin and its link allow at this moment. Rates are in bit/s, and may be infinite.
 *
 * @param link the origin that the link is named after
 * @param budget what the administrator allows
 * @param capacity what the link has lately shown that it can carry
 */
public record LinkLimits(String link, double budget, double capacity, int sessions) {
  /** A full link must have something to spare, or its fills never catch up. */
  private static final double HEADROOM = 0.9;

  /** What fills and downloads may take together. */
  public double usable() {
    return Math.min(budget, HEADROOM * capacity);
  }

  public boolean hasBudget() {
    return Double.isFinite(budget);
  }

  public boolean limitsRate() {
    return Double.isFinite(usable());
  }

  public boolean limitsSessions() {
    return sessions < Integer.MAX_VALUE;
  }
}
