package org.lamina.adapter.delivery.rtsp.congestion;

/** The ratio of two sums in which older terms count for less. */
public final class DecayingRatio {
  private final double memory;
  private double amount;
  private double base;

  /**
   * @param memory how much of the base goes by until a term has faded to a third
   */
  public DecayingRatio(double memory) {
    this.memory = memory;
  }

  public void add(double more, double over) {
    double fading = Math.exp(-over / memory);
    amount = amount * fading + more;
    base = base * fading + over;
  }

  public boolean isKnown() {
    return base > 0;
  }

  /** 0 until it is known. */
  public double value() {
    return isKnown() ? amount / base : 0;
  }

  public void clear() {
    amount = 0;
    base = 0;
  }
}
