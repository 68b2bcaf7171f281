package org.lamina.adapter.delivery.rtsp.transport;

import org.lamina.adapter.delivery.rtsp.congestion.BandwidthProbe;

/**
 * The sending of one probe's train. It starts once enough packets wait for it to keep its rate, and
 * holds them back a little to that end. If packets run out all the same, or do not gather, it
 * starts over with a shorter train: a thinned stream may never have enough for a long one.
 */
final class ProbeBurst {
  /** Packets are held back for this long, and then let go for as long. */
  private static final double HOLD = 0.25;

  /** A train that falls further behind than a tick is no test of its rate. */
  private static final double LAG = 0.12;

  /** The seconds for which packets may gather. */
  private static final double MAX_GATHER_SECONDS = 2;

  private static final double SHORTER = 0.75;

  /** Fewer would pass any shaper. */
  private static final double LEAST_BYTES = 6000;

  private final BandwidthProbe.Train ordered;
  private BandwidthProbe.Train train;
  private double orderedAt;
  private double startedAt = Double.NaN;
  private double sent;

  ProbeBurst(BandwidthProbe.Train ordered, double now) {
    this.ordered = ordered;
    train = ordered;
    orderedAt = now;
  }

  BandwidthProbe.Train ordered() {
    return ordered;
  }

  /** The one ordered, or what it has been shortened to. */
  BandwidthProbe.Train train() {
    return train;
  }

  double bytesLeft() {
    return train.bytes() - sent;
  }

  /**
   * @param inCredit whether the usual rate would let a packet leave
   */
  boolean mayLeave(double now, long queued, double usualRate, boolean inCredit) {
    if (Double.isNaN(startedAt)
        ? now - orderedAt > MAX_GATHER_SECONDS
        : now - startedAt - sent / train.rate() > LAG) {
      startOver(now);
    }
    if (Double.isNaN(startedAt)) {
      if (!inCredit || queued < train.bytes() * (1 - usualRate / train.rate()) + LAG * usualRate) {
        return inCredit && (now - orderedAt) % (2 * HOLD) > HOLD;
      }
      startedAt = now;
    }
    return sent <= (now - startedAt) * train.rate();
  }

  private void startOver(double now) {
    double least = Math.min(LEAST_BYTES, train.bytes());
    train = new BandwidthProbe.Train(train.rate(), Math.max(least, SHORTER * train.bytes()));
    orderedAt = now;
    startedAt = Double.NaN;
    sent = 0;
  }

  /** Counts a packet, and says whether it was the last. */
  boolean endsWith(int bytes) {
    sent += Double.isNaN(startedAt) ? 0 : bytes;
    return sent >= train.bytes();
  }
}
