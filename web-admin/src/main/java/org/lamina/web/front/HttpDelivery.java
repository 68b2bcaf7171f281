package org.lamina.web.front;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.web.problem.Problem;

/** The responses under way to viewers, of /hls and /web alike. */
@ApplicationScoped
class HttpDelivery {
  private static final Logger LOG = Logger.getLogger(HttpDelivery.class.getName());

  /** Each holds the server's buffers for a request, and one piece of its body. */
  private static final int MAX_RESPONSES = 4096;

  private static final int STALL_SECONDS = 300;

  /** From this many responses on, viewers who do not read make room sooner. */
  private static final int CROWDED = MAX_RESPONSES * 3 / 4;

  private static final int CROWDED_STALL_SECONDS = 10;

  @Resource private ManagedThreadFactory threads;

  private final Set<BodySender> open = ConcurrentHashMap.newKeySet();

  /** Has a thread of its own, since the shared scheduler's tasks wait for the database. */
  private ScheduledExecutorService clock;

  /** Starts on an answer, and waits for nothing. It may throw a refusal, or fail with one. */
  interface Responder {
    CompletableFuture<ViewerResponse> answer() throws Refusal, WebRefusal;
  }

  @PostConstruct
  void start() {
    clock = Executors.newSingleThreadScheduledExecutor(threads);
    var unused = clock.scheduleWithFixedDelay(this::tick, 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    clock.shutdownNow();
  }

  /** Sends what can be sent at once, and leaves the rest to other threads. */
  void serve(HttpServletRequest request, HttpServletResponse response, Responder responder) {
    var socket = new GrizzlySocket(request, response);
    var sender = new BodySender(socket, request.getMethod().equals("HEAD"));
    CompletableFuture<Void> ended =
        sender.send(ask(responder).exceptionally(HttpDelivery::explain));
    if (ended.isDone()) {
      return;
    }
    AsyncContext async = request.startAsync();
    async.setTimeout(0);
    open.add(sender);
    var unused =
        ended.thenRun(
            () -> {
              open.remove(sender);
              socket.end(() -> complete(async));
            });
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

  private static void complete(AsyncContext async) {
    try {
      async.complete();
    } catch (IllegalStateException e) {
      LOG.fine(() -> "The server has ended the request already: " + e);
    }
  }

  private void tick() {
    int stallSeconds = open.size() >= CROWDED ? CROWDED_STALL_SECONDS : STALL_SECONDS;
    open.forEach(sender -> sender.tick(stallSeconds));
  }
}
