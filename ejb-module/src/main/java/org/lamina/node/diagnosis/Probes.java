package org.lamina.node.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the last probes have found of origins. One is sent only when somebody asks and the last is
 * old, so a node that nobody looks at sends none.
 *
 * @param <K> names an origin together with its URL and transport
 */
final class Probes<K> {
  static final Duration INTERVAL = Duration.ofSeconds(10);

  /** A probe that has run for so long counts as failed, until it ends. */
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** An older finding says nothing of the present. */
  static final Duration LIFETIME = Duration.ofSeconds(30);

  private static final class Watch {
    OriginState state = OriginState.UNKNOWN;
    Instant foundAt = Instant.EPOCH;
    @Nullable Instant runningSince;
    CompletableFuture<?> probe = CompletableFuture.completedFuture(true);
  }

  private final InstantSource clock;
  private final Executor threads;
  private final Map<K, Watch> watches = new HashMap<>();

  Probes(InstantSource clock, Executor threads) {
    this.clock = clock;
    this.threads = threads;
  }

  /**
   * Starts a probe if one is due, and then returns it.
   *
   * @param probe gives the cause of its failure, or nothing
   */
  synchronized Optional<CompletableFuture<?>> refresh(K origin, Supplier<Optional<String>> probe) {
    Watch watch = watches.computeIfAbsent(origin, absent -> new Watch());
    if (!watch.probe.isDone() || !isOlder(watch.foundAt, INTERVAL)) {
      return Optional.empty();
    }
    watch.probe = CompletableFuture.runAsync(() -> run(watch, probe), threads);
    return Optional.of(watch.probe);
  }

  /** Something has just come from the origin, which spares it a probe. */
  synchronized void heard(K origin) {
    Watch watch = watches.computeIfAbsent(origin, absent -> new Watch());
    watch.runningSince = null;
    found(watch, Optional.empty());
  }

  synchronized OriginState state(K origin) {
    Watch watch = watches.get(origin);
    if (watch == null) {
      return OriginState.UNKNOWN;
    }
    Instant since = watch.runningSince;
    if (since != null && isOlder(since, TIMEOUT)) {
      found(watch, Optional.of("the origin did not answer within " + TIMEOUT.toSeconds() + " s"));
    }
    return isOlder(watch.foundAt, LIFETIME) ? OriginState.UNKNOWN : watch.state;
  }

  synchronized void keepOnly(Set<K> origins) {
    watches.keySet().retainAll(origins);
  }

  private void run(Watch watch, Supplier<Optional<String>> probe) {
    synchronized (this) {
      watch.runningSince = clock.instant();
    }
    Optional<String> failure;
    try {
      failure = probe.get();
    } catch (RuntimeException unexpected) {
      failure = Optional.of("the origin could not be asked: " + unexpected);
    }
    synchronized (this) {
      watch.runningSince = null;
      found(watch, failure);
    }
  }

  private void found(Watch watch, Optional<String> failure) {
    Instant now = clock.instant();
    Instant before = watch.state.downSince();
    Instant since = before == null ? now.truncatedTo(ChronoUnit.MILLIS) : before;
    watch.state =
        failure
            .map(cause -> OriginState.down(since, RecentReasons.clean(cause)))
            .orElse(OriginState.UP);
    watch.foundAt = now;
  }

  private boolean isOlder(Instant instant, Duration age) {
    return !clock.instant().isBefore(instant.plus(age));
  }
}
