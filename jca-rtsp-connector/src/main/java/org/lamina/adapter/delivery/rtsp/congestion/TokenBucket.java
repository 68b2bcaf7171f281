package org.lamina.adapter.delivery.rtsp.congestion;

/** Holds a sender to a rate. A packet or frame may overdraw it, and the next then waits. */
public final class TokenBucket {
  private final double depth;
  private double credit;
  private double filledAt = Double.NEGATIVE_INFINITY;

  /**
   * @param depth the seconds of unused rate that it saves up
   */
  public TokenBucket(double depth) {
    this.depth = depth;
  }

  /** The bytes that may leave now. */
  public double credit(double now, double rate) {
    if (!Rates.isLimit(rate)) {
      credit = 0;
      return rate;
    }
    credit = Math.min(depth * rate, credit + (now - filledAt) * rate);
    filledAt = now;
    return credit;
  }

  public void spend(double bytes) {
    credit -= bytes;
  }
}
