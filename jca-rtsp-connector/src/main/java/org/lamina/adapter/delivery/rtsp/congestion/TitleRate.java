package org.lamina.adapter.delivery.rtsp.congestion;

/**
 * What a viewing's title takes, as far as that is known.
 *
 * @param least the rate below which it cannot play on time; 0 if unknown
 * @param whole the rate with every frame; unlimited if unknown
 */
public record TitleRate(double least, double whole) {
  public static final TitleRate UNKNOWN = new TitleRate(0, Rates.UNLIMITED);
}
