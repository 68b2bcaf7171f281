package org.lamina.adapter.delivery.rtsp.congestion;

import org.jspecify.annotations.Nullable;

/** Rates in bytes a second: their bounds, and conversions. */
public final class Rates {
  public static final double UNLIMITED = Double.POSITIVE_INFINITY;

  /** No controller goes below this, so that feedback keeps coming. */
  static final double LEAST = 4000;

  private Rates() {}

  public static boolean isLimit(double rate) {
    return rate < UNLIMITED;
  }

  public static double ofBits(@Nullable Long bitsPerSecond) {
    return bitsPerSecond == null ? UNLIMITED : bitsPerSecond / 8.0;
  }

  public static String inWords(double rate) {
    return Math.round(rate / 125) + " kbit/s";
  }

  public static long bits(double rate) {
    return Math.round(8 * rate);
  }
}
