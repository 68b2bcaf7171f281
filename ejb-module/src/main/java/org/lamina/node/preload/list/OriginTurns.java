package org.lamina.node.preload.list;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets origins take turns on a few threads, a step at a time. An origin is never on two, so a slow
 * one holds up only itself.
 */
final class OriginTurns {
  private final int most;
  private final Executor executor;
  private final Predicate<String> step;
  private final Deque<String> waiting = new ArrayDeque<>();
  private final Set<String> known = new HashSet<>();
  private int workers;

  /** The step tells whether its origin may have more to do, and must not throw. */
  OriginTurns(int most, Executor executor, Predicate<String> step) {
    this.most = most;
    this.executor = executor;
    this.step = step;
  }

  synchronized void offer(Collection<String> origins) {
    origins.stream().filter(known::add).forEach(waiting::add);
    while (workers < Math.min(most, known.size())) {
      executor.execute(this::work);
      workers++;
    }
  }

  private void work() {
    String origin = next(null, false);
    while (origin != null) {
      origin = next(origin, step.test(origin));
    }
  }

  private synchronized @Nullable String next(@Nullable String last, boolean again) {
    if (last != null && again) {
      waiting.add(last);
    } else {
      known.remove(last);
    }
    if (waiting.isEmpty()) {
      workers--;
    }
    return waiting.poll();
  }
}
