package org.lamina.node.webcache;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.origin.Origin;
import org.lamina.node.webcache.fetch.DownloadBudget;
import org.lamina.node.webcache.fetch.FutureSteps;

/** Downloads in the budgets of their links. */
final class LinkBudgets {
  private final LockedPlanner planner;
  private final Executor workers;

  /**
   * The last turn on each link. Downloads take turns, so that a small one is not held up for long
   * by a large.
   */
  private final Map<String, CompletableFuture<Void>> turns = new ConcurrentHashMap<>();

  LinkBudgets(LockedPlanner planner, Executor workers) {
    this.planner = planner;
    this.workers = workers;
  }

  DownloadBudget of(Origin origin) {
    return new DownloadBudget() {
      @Override
      public OptionalLong bitsPerSecond() {
        Long rate = planner.ask(plan -> plan.traffic().load(origin.name())).budgetBitsPerSecond();
        return rate == null ? OptionalLong.empty() : OptionalLong.of(rate);
      }

      @Override
      public CompletableFuture<Void> take(int bytes) {
        var turn = new CompletableFuture<Void>();
        CompletableFuture<Void> before = turns.put(origin.linkName(), turn);
        Supplier<CompletableFuture<Void>> pay = () -> pay(origin.name(), bytes);
        return (before == null || before.isDone()
                ? FutureSteps.start(pay)
                : before.thenComposeAsync(ended -> pay.get(), workers))
            .whenComplete((paid, failure) -> turn.complete(null));
      }
    };
  }

  private CompletableFuture<Void> pay(String origin, int bytes) {
    int left = bytes - planner.ask(plan -> plan.traffic().takeWebBytes(origin, bytes));
    if (left <= 0) {
      return completedFuture(null);
    }
    Duration pause = planner.ask(plan -> plan.traffic().untilWebBytes(origin, left));
    Executor later = CompletableFuture.delayedExecutor(pause.toMillis(), MILLISECONDS, workers);
    return FutureSteps.startOn(later, () -> pay(origin, left));
  }
}
