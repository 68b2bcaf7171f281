package org.lamina.adapter.delivery.rtsp.congestion;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * TFRC's loss event rate (RFC 5348 section 5.4), from counts that say nothing of single packets.
 */
final class LossHistory {
  private static final double[] WEIGHTS = {1, 1, 1, 1, 0.8, 0.6, 0.4, 0.2};

  /** The packets between loss events, latest first, and those since the latest. */
  private final Deque<Double> closed = new ArrayDeque<>();

  private double open;

  /** The losses of one round trip are one event. They are taken to have fallen at random. */
  void add(ReportInterval interval, double roundTrip) {
    if (interval.lost() == 0) {
      open += interval.expected();
      return;
    }
    double trips = interval.seconds() / roundTrip;
    long events = Math.max(1, Math.round(-trips * Math.expm1(-interval.lost() / trips)));
    double spacing = interval.expected() / (double) events;
    closed.addFirst(open + spacing / 2);
    for (long i = 1; i < Math.min(events, WEIGHTS.length + 1); i++) {
      closed.addFirst(spacing);
    }
    while (closed.size() > WEIGHTS.length) {
      closed.removeLast();
    }
    open = spacing / 2;
  }

  double eventRate() {
    double withOpen = 0;
    double without = 0;
    double weights = 0;
    double later = open;
    int i = 0;
    for (double interval : closed) {
      withOpen += WEIGHTS[i] * later;
      without += WEIGHTS[i] * interval;
      weights += WEIGHTS[i++];
      later = interval;
    }
    return closed.isEmpty() ? 0 : Math.min(1, weights / Math.max(withOpen, without));
  }
}
