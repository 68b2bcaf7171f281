package org.lamina.node.access;

import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Counts wrong passwords by key. A failure takes a token, and a refill forgives it. */
public final class FailureLimiter {
  private final Bandwidth limit;
  private final TimeMeter clock;
  private final int maxKeys;

  /**
   * Least recently used first. A cache that admits by frequency could be made to refuse new keys.
   */
  private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * Counts up to the limit's capacity for each key.
   *
   * @param maxKeys beyond so many, the key that was used longest ago is forgotten
   * @param nanos the time, from any start
   */
  public FailureLimiter(Bandwidth limit, int maxKeys, LongSupplier nanos) {
    this.limit = limit;
    clock =
        new TimeMeter() {
          @Override
          public long currentTimeNanos() {
            return nanos.getAsLong();
          }

          @Override
          public boolean isWallClockBased() {
            return false;
          }
        };
    this.maxKeys = maxKeys;
  }

  /** An address as a key. For IPv6 that is its /64, all of which one host can use. */
  public static String keyOf(InetAddress address) {
    byte[] bytes = address.getAddress();
    return HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length));
  }

  /** A full bucket is replaced, so that a refill period starts with the first failure in it. */
  public synchronized void failed(String key) {
    buckets
        .compute(
            key,
            (same, old) ->
                old != null && old.getAvailableTokens() < limit.getCapacity()
                    ? old
                    : Bucket.builder().addLimit(limit).withCustomTimePrecision(clock).build())
        .tryConsume(1);
    if (buckets.size() > maxKeys) {
      buckets.remove(buckets.keySet().iterator().next());
    }
  }

  /** How long until fewer than so many failures count against a key; zero if that is so now. */
  public synchronized Duration untilFewerThan(int failures, String key) {
    Bucket bucket = buckets.get(key);
    long tokens = limit.getCapacity() - failures + 1;
    return bucket == null
        ? Duration.ZERO
        : Duration.ofNanos(bucket.estimateAbilityToConsume(tokens).getNanosToWaitForRefill());
  }
}
