package org.lamina.adapter.source.peer;

import org.lamina.adapter.api.PeerTraffic;

/**
 * Counts the bytes from a peer, and the time for which any were awaited: together, its bandwidth.
 */
final class BusyClock {
  private long bytes;
  private long roundTripNanos;
  private boolean running;
  private long since;

  /** Nothing can come within a round trip of asking. */
  void start() {
    if (!running) {
      running = true;
      since = System.nanoTime() + roundTripNanos;
    }
  }

  void count(int more) {
    bytes += more;
  }

  PeerTraffic roundTrip(long nanos) {
    roundTripNanos = roundTripNanos == 0 ? nanos : Math.min(nanos, 2 * roundTripNanos);
    return new PeerTraffic(0, 0, Math.max(1, nanos / 1000));
  }

  /** What is new since the last call. */
  PeerTraffic take(boolean stillBusy) {
    long nanos = running ? Math.max(0, System.nanoTime() - since) : 0;
    PeerTraffic traffic = new PeerTraffic(bytes, nanos / 1000, 0);
    bytes = 0;
    since += nanos;
    running &= stillBusy;
    return traffic;
  }
}
