package org.lamina.rtsp.playout;

import org.lamina.rtsp.congestion.Probing;

/**
 * The sending of one probe's train. It starts once enough packets wait for it to keep its rate, and
 * holds them back a little to that end. If packets run out all the same, it starts over.
 */
final class Burst {
  /** Packets are held back for this long, and then let go for as long. */
  private static final double HOLD = 0.25;

  /** A train that falls further behind than a tick is no test of its rate. */
  private static final double LAG = 0.12;

  private final Probing.Train train;
  private double orderedAt;
  private double startedAt = Double.NaN;
  private double sent;

  Burst(Probing.Train train, double now) {
    this.train = train;
    orderedAt = now;
  }

  Probing.Train train() {
    return train;
  }

  double bytesLeft() {
    return train.bytes() - sent;
  }

  /**
   * @param inCredit whether the usual rate would let a packet leave
   */
  boolean mayLeave(double now, long queued, double usualRate, boolean inCredit) {
    if (now - startedAt - sent / train.rate() > LAG) {
      orderedAt = now;
      startedAt = Double.NaN;
      sent = 0;
    }
    if (Double.isNaN(startedAt)) {
      if (!inCredit || queued < train.bytes() * (1 - usualRate / train.rate()) + LAG * usualRate) {
        return inCredit && (now - orderedAt) % (2 * HOLD) > HOLD;
      }
      startedAt = now;
    }
    return sent <= (now - startedAt) * train.rate();
  }

  /** Counts a packet, and says whether it was the last. */
  boolean endsWith(int bytes) {
    sent += Double.isNaN(startedAt) ? 0 : bytes;
    return sent >= train.bytes();
  }
}
