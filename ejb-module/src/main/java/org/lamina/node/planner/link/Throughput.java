package org.lamina.node.planner.link;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerTraffic;

/** What a link has carried in the last half second for which anything was awaited on it. */
final class Throughput {
  private static final long SPAN_MICROS = 500_000;

  /**
   * With fewer, the rate tells more of the sender's disk and of its 16 KiB packets than of the
   * link.
   */
  private static final long TELLING_BYTES = 128 << 10;

  /** A longer pause starts the measure afresh. */
  private static final Duration PAUSE = Duration.ofSeconds(5);

  private final Deque<PeerTraffic> samples = new ArrayDeque<>();
  private long bytes;
  private long micros;
  private double bitsPerSecond = Double.POSITIVE_INFINITY;
  private Instant measured = Instant.MIN;
  private Instant sampled = Instant.MIN;

  void add(PeerTraffic sample, Instant now) {
    if (now.isAfter(sampled.plus(PAUSE))) {
      samples.clear();
      bytes = 0;
      micros = 0;
    }
    sampled = now;
    samples.add(sample);
    bytes += sample.bytes();
    micros += sample.busyMicros();
    while (micros - samples.getFirst().busyMicros() >= SPAN_MICROS || samples.size() > 1000) {
      PeerTraffic old = samples.removeFirst();
      bytes -= old.bytes();
      micros -= old.busyMicros();
    }
    double rate = micros == 0 ? 0 : Byte.SIZE * 1e6 * (double) bytes / (double) micros;
    // A short wait with little yet is no sign of a slow link.
    if (micros >= SPAN_MICROS || (micros > 0 && bytes >= TELLING_BYTES) || rate > bitsPerSecond) {
      bitsPerSecond = rate;
      measured = now;
    }
  }

  /** Infinite if the last measure is older than the memory, so that the link is tried again. */
  double bitsPerSecond(Instant now, Duration memory) {
    return now.isAfter(measured.plus(memory)) ? Double.POSITIVE_INFINITY : bitsPerSecond;
  }

  @Nullable Long latest() {
    return Double.isFinite(bitsPerSecond) ? Math.round(bitsPerSecond) : null;
  }
}
