package org.lamina.adapter.delivery.rtsp.congestion;

/**
 * What a UDP viewer's receiver reports say of a stretch of time.
 *
 * @param received the rate that arrived, of all tracks
 * @param expected the packets that the reports cover
 * @param roundTrip the latest sample
 * @param queueing how much of that was spent in queues
 */
public record ReportInterval(
    double seconds,
    double received,
    double packetBytes,
    int expected,
    int lost,
    double roundTrip,
    double queueing) {
  /** Less than this is jitter. */
  private static final double QUEUE = 0.025;

  public double loss() {
    return lost / (double) expected;
  }

  ReportInterval withLost(int packets) {
    return new ReportInterval(
        seconds, received, packetBytes, expected, packets, roundTrip, queueing);
  }

  boolean hasQueue() {
    return queueing > Math.max(QUEUE, 0.2 * roundTrip);
  }
}
