package org.lamina.node.planner.link;

import java.time.Duration;
import java.time.Instant;

/**
 * One link, which several origins may share: all bytes on it, and what it has shown it can carry.
 */
public final class Link {
  static final int RATE_SECONDS = 5;

  /** How long an estimate outlasts the last sign that the link is full. */
  private static final Duration MEMORY = Duration.ofSeconds(30);

  private final SlidingSum bytes = new SlidingSum(RATE_SECONDS);
  private final LinkTokenBucket bucket = new LinkTokenBucket();
  private double capacity;
  private Instant fullUntil = Instant.MIN;

  public LinkTokenBucket bucket() {
    return bucket;
  }

  public void carried(Instant now, long count) {
    bytes.add(now, count);
    if (now.isBefore(fullUntil)) {
      capacity = Math.max(capacity, bitsPerSecond(now));
    }
  }

  /** Its fills fall behind real time, so what it carries now is all that it can. */
  public void saturated(Instant now) {
    capacity = bitsPerSecond(now);
    fullUntil = now.plus(MEMORY);
  }

  /** In bit/s; infinite unless it has lately been full. */
  public double capacity(Instant now) {
    return now.isBefore(fullUntil) ? capacity : Double.POSITIVE_INFINITY;
  }

  private double bitsPerSecond(Instant now) {
    return Byte.SIZE * (double) bytes.perSecond(now);
  }
}
