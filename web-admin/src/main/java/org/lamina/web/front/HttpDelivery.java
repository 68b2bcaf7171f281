package org.lamina.web.front;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.web.problem.Problem;

/** The responses under way to viewers, of /hls and /web alike. */
final class HttpDelivery implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(HttpDelivery.class.getName());

  /** Each holds the server's buffers for a request, and one piece of its body. */
  private static final int MAX_RESPONSES = 4096;

  private static final int STALL_SECONDS = 300;

  /** From this many responses on, viewers who do not read make room sooner. */
  private static final int CROWDED = MAX_RESPONSES * 3 / 4;

  private static final int CROWDED_STALL_SECONDS = 10;

  private final Set<BodySender> open = ConcurrentHashMap.newKeySet();

  /** Has a thread of its own, since the shared scheduler's tasks wait for the database. */
  private final ScheduledExecutorService clock;

  /** Starts on an answer, and waits for nothing. It may throw a refusal, or fail with one. */
  interface Responder {
    CompletableFuture<ViewerResponse> answer() throws Refusal, WebRefusal;
  }

  HttpDelivery(ThreadFactory threads) {
    clock = Executors.newSingleThreadScheduledExecutor(threads);
    var unused = clock.scheduleWithFixedDelay(this::tick, 1, 1, SECONDS);
  }

  @Override
  public void close() {
    clock.shutdownNow();
  }

  /**
   * Sends what can be sent at once, and leaves the rest to other threads. Completes when the socket
   * is used no more.
   */
  CompletableFuture<Void> serve(ViewerSocket socket, boolean headOnly, Responder responder) {
    var sender = new BodySender(socket, headOnly);
    CompletableFuture<ViewerResponse> answer = ask(responder).exceptionally(HttpDelivery::explain);
    open.add(sender);
    return sender.send(answer).thenRun(() -> open.remove(sender));
  }

  private CompletableFuture<ViewerResponse> ask(Responder responder) {
    try {
      if (open.size() >= MAX_RESPONSES) {
        throw new Refusal(Refusal.Kind.NO_CAPACITY, "Too many responses to viewers are under way");
      }
      return responder.answer();
    } catch (Refusal | WebRefusal | RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private static ViewerResponse explain(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof Refusal refusal) {
      return ViewerResponse.of(refusal);
    }
    if (cause instanceof WebRefusal refusal) {
      return ViewerResponse.of(new Problem(refusal.status(), String.valueOf(refusal.getMessage())));
    }
    LOG.log(Level.SEVERE, "A viewer's request failed", cause);
    return ViewerResponse.of(Problem.of(500));
  }

  private void tick() {
    int stallSeconds = open.size() >= CROWDED ? CROWDED_STALL_SECONDS : STALL_SECONDS;
    open.forEach(sender -> sender.tick(stallSeconds));
  }
}
