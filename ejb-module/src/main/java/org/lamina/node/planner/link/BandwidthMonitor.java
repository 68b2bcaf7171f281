package org.lamina.node.planner.link;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Wang's bandwidth monitor for one origin: the rate that comes from it, round trip and loss. */
public final class BandwidthMonitor {
  private final SlidingSum bytes = new SlidingSum(Link.RATE_SECONDS);
  private final SlidingSum expected = new SlidingSum(30);
  private final SlidingSum lost = new SlidingSum(30);
  private @Nullable Double roundTripMillis;

  public void bytes(Instant now, long count) {
    bytes.add(now, count);
  }

  public void packets(Instant now, long received, long missing) {
    expected.add(now, received + missing);
    lost.add(now, missing);
  }

  /** Samples are few, one for each session and keep-alive, so each weighs a quarter. */
  public void roundTrip(long micros) {
    double millis = micros / 1000.0;
    roundTripMillis = roundTripMillis == null ? millis : 0.75 * roundTripMillis + 0.25 * millis;
  }

  public long bitsPerSecond(Instant now) {
    return Byte.SIZE * bytes.perSecond(now);
  }

  /** Null until a request has been answered. */
  public @Nullable Double roundTripMillis() {
    return roundTripMillis;
  }

  /** The share of packets lost in the last 30 s; null if there were none. */
  public @Nullable Double loss(Instant now) {
    long all = expected.sum(now);
    return all == 0 ? null : lost.sum(now) / (double) all;
  }
}
