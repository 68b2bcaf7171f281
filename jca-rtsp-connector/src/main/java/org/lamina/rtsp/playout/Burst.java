package org.lamina.rtsp.playout;

import org.lamina.rtsp.congestion.Probing;

/** The sending of one probe's train. Packets are held back until there are enough for all of it. */
final class Burst {
  private static final double PATIENCE = 3;

  private final Probing.Train train;
  private final double orderedAt;
  private double startedAt = Double.NaN;
  private double sent;

  Burst(Probing.Train train, double now) {
    this.train = train;
    orderedAt = now;
  }

  double bytesLeft() {
    return train.bytes() - sent;
  }

  boolean isOverdue(double now) {
    return now - orderedAt > PATIENCE;
  }

  /**
   * Packets keep coming at about the usual rate while the train leaves, so half of it is enough to
   * start with.
   *
   * @param inCredit whether the usual rate would let a packet leave
   */
  boolean mayLeave(double now, long queued, boolean inCredit) {
    if (Double.isNaN(startedAt) && inCredit && queued >= train.bytes() / 2) {
      startedAt = now;
    }
    return sent <= (now - startedAt) * train.rate();
  }

  /** Counts a packet, and says whether it was the last. */
  boolean endsWith(int bytes) {
    sent += bytes;
    return sent >= train.bytes();
  }
}
