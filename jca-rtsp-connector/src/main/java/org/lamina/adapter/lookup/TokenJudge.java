package org.lamina.adapter.lookup;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.lookup.TokenCheck.Verdict;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;

/**
 * Gets an origin's verdict on a viewer's path. If that takes a session, it is one that the beans
 * have granted. Safe on any thread.
 */
final class TokenJudge {
  /** Long enough for a fill that gives way to finish its block and tear down. */
  private static final long SESSION_MILLIS = 3000;

  private final TitleDescriber describer;
  private final Executor workers;
  private final LookupListener beans;
  private final BiConsumer<Long, Runnable> timer;

  /** By check: completes when a session may have come free. */
  private final Map<UUID, CompletableFuture<Boolean>> wakes = new ConcurrentHashMap<>();

  /**
   * @param timer runs a task after so many milliseconds
   */
  TokenJudge(
      TitleDescriber describer,
      Executor workers,
      LookupListener beans,
      BiConsumer<Long, Runnable> timer) {
    this.describer = describer;
    this.workers = workers;
    this.beans = beans;
    this.timer = timer;
  }

  /** Fails with the origin's refusal, or with {@code NO_CAPACITY} if no session comes free. */
  CompletableFuture<Verdict> ask(TitleRequest request, Upstream upstream) {
    UUID check = UUID.randomUUID();
    return describer
        .open(upstream, request.path(), request.hops())
        .thenCompose(title -> title.checkAccess(() -> session(check, request.name().origin())))
        .handle((accepted, failure) -> Optional.ofNullable(failure).map(Async::refusal))
        .thenCompose(refusal -> Async.on(workers, () -> end(check, request, refusal)));
  }

  void wake(UUID check) {
    CompletableFuture<Boolean> wake = wakes.get(check);
    if (wake != null) {
      wake.complete(true);
    }
  }

  private CompletableFuture<Boolean> session(UUID check, String origin) {
    CompletableFuture<Boolean> deadline = new CompletableFuture<>();
    timer.accept(SESSION_MILLIS, () -> deadline.complete(false));
    return take(check, origin, deadline);
  }

  private CompletableFuture<Boolean> take(
      UUID check, String origin, CompletableFuture<Boolean> deadline) {
    CompletableFuture<Boolean> wake = new CompletableFuture<>();
    wakes.put(check, wake);
    return Async.on(workers, () -> beans.takeSession(check, origin))
        .thenCompose(
            taken ->
                taken
                    ? completedFuture(true)
                    : CompletableFuture.anyOf(deadline, wake)
                        .thenCompose(
                            either ->
                                deadline.isDone()
                                    ? failedFuture(noSession(origin))
                                    : take(check, origin, deadline)));
  }

  private Verdict end(UUID check, TitleRequest request, Optional<Refusal> refusal) throws Refusal {
    if (wakes.remove(check) != null) {
      beans.returnSession(check);
    }
    if (refusal.isEmpty()) {
      return Verdict.ACCEPTED;
    }
    Refusal cause = refusal.get();
    if (Revalidation.isGone(cause) && beans.isPermanent(request.name())) {
      return Verdict.OVERWRITTEN;
    }
    throw cause;
  }

  private static Refusal noSession(String origin) {
    return new Refusal(
        Refusal.Kind.NO_CAPACITY,
        "all sessions of the origin " + origin + " are in use, and it takes one to check a token");
  }
}
