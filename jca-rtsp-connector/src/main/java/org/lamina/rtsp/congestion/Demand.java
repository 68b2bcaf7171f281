package org.lamina.rtsp.congestion;

/**
 * What a viewing's title takes, as far as that is known.
 *
 * @param least the rate below which it cannot play on time; 0 if unknown
 * @param whole the rate with every frame; unlimited if unknown
 */
public record Demand(double least, double whole) {
  public static final Demand UNKNOWN = new Demand(0, Rates.UNLIMITED);
}
