package org.lamina.adapter.delivery.rtsp.congestion;

/**
 * Rejaie's Rate Adaptation Protocol, for a viewer that acknowledges each packet: one packet more in
 * each round trip, half the rate after a loss, and a finer correction by the round trip's trend.
 */
public final class Rap {
  /**
   * On a short path a packet each round trip is a large step for a video; steps are at least this
   * long.
   */
  private static final double LEAST_STEP = 0.25;

  /** Keeps the fine correction from following jitter where the round trip is next to nothing. */
  private static final double JITTER = 0.05;

  /** With no acknowledgement for this long, packets count as lost. */
  private static final double TIME_OUT = 2;

  private final DecayingRatio steady = new DecayingRatio(2);
  private double rate = Rates.UNLIMITED;
  private double shortTrip = -1;
  private double longTrip;
  private double smoothedTrip;
  private double steppedAt;
  private double halvedAt = Double.NEGATIVE_INFINITY;
  private double heardAt;
  private double waitingSince;
  private double tickedAt;

  public Rap(double now) {
    steppedAt = now;
    heardAt = now;
    tickedAt = now;
  }

  /** How fast packets leave now. */
  public double rate() {
    return rate
        * Math.max(0.5, Math.min(1, (longTrip + JITTER) / (Math.max(0, shortTrip) + JITTER)));
  }

  /** The sawtooth's mean, which quality follows while the viewer's buffer takes up the rest. */
  public double steadyRate() {
    return steady.isKnown() ? steady.value() : rate;
  }

  public double roundTrip() {
    return smoothedTrip;
  }

  public void acknowledged(double now, double roundTrip) {
    if (shortTrip < 0) {
      shortTrip = roundTrip;
      longTrip = roundTrip;
      smoothedTrip = roundTrip;
    }
    shortTrip += 0.9 * (roundTrip - shortTrip);
    smoothedTrip += (roundTrip - smoothedTrip) / 8;
    longTrip += 0.01 * (roundTrip - longTrip);
    heardAt = now;
  }

  /**
   * Packets that left before the last halving belong to the same cluster of losses.
   *
   * @param sending the rate that has lately been sent
   */
  public void lost(double now, double sentAt, double sending) {
    if (sentAt > halvedAt) {
      rate = Math.max(Rates.LEAST, Math.min(rate, 2 * sending) / 2);
      halvedAt = now;
      steppedAt = now;
    }
  }

  /**
   * Lets time pass.
   *
   * @param lastSentAt when the latest packet left
   */
  public void tick(
      double now, double lastSentAt, double packetBytes, double sending, TitleRate demand) {
    double step = Math.max(LEAST_STEP, smoothedTrip);
    if (lastSentAt <= heardAt) {
      waitingSince = now;
    }
    if (now - Math.max(waitingSince, heardAt) > TIME_OUT + step) {
      waitingSince = now;
      lost(now, lastSentAt, sending);
    } else if (now - steppedAt >= step && heardAt > steppedAt) {
      rate =
          Math.min(
              rate + packetBytes / step, Math.max(rate, 4 * Math.min(sending, demand.whole())));
      steppedAt = now;
    }
    if (Rates.isLimit(rate)) {
      steady.add(rate() * (now - tickedAt), now - tickedAt);
    }
    tickedAt = now;
  }
}
