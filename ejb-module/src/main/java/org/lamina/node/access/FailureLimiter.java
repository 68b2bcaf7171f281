package org.lamina.node.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.function.LongSupplier;

/** Counts wrong passwords by key. A failure takes a token, and a refill forgives it. */
public final class FailureLimiter {
  private final Bandwidth limit;
  private final TimeMeter clock;
  private final Cache<String, Bucket> buckets;

  /**
   * Counts up to the limit's capacity for each key.
   *
   * @param maxKeys beyond so many, the keys that are asked about least are forgotten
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
    long refills = limit.getCapacity() / limit.getRefillTokens();
    buckets =
        Caffeine.newBuilder()
            .maximumSize(maxKeys)
            .expireAfterAccess(Duration.ofNanos(refills * limit.getRefillPeriodNanos()))
            .ticker(nanos::getAsLong)
            .executor(Runnable::run)
            .build();
  }

  /** An address as a key. For IPv6 that is its /64, all of which one host can use. */
  public static String keyOf(InetAddress address) {
    byte[] bytes = address.getAddress();
    return HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length));
  }

  /** A full bucket is replaced, so that a refill period starts with the first failure in it. */
  public void failed(String key) {
    buckets
        .asMap()
        .compute(
            key,
            (same, old) ->
                old != null && old.getAvailableTokens() < limit.getCapacity()
                    ? old
                    : Bucket.builder().addLimit(limit).withCustomTimePrecision(clock).build())
        .tryConsume(1);
  }

  /** How long until fewer than so many failures count against a key; zero if that is so now. */
  public Duration untilFewerThan(int failures, String key) {
    Bucket bucket = buckets.getIfPresent(key);
    long tokens = limit.getCapacity() - failures + 1;
    return bucket == null
        ? Duration.ZERO
        : Duration.ofNanos(bucket.estimateAbilityToConsume(tokens).getNanosToWaitForRefill());
  }
}
