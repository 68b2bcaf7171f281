package org.lamina.adapter.source.http;

import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.ElasticWorkers;

/** One origin: the threads that wait for it, and what it has shown that it can do. */
final class WebServer {
  /** No origin takes more, so one that is silent leaves threads for the others. */
  private static final int THREADS = 48;

  private static final int MAX_PARALLEL = 12;

  private final Upstream upstream;
  private final ElasticWorkers workers;

  /** 0 until it has been tried. */
  private volatile int rangesPerRequest;

  /** A task that may wait for the origin. */
  interface Request {
    void run() throws IOException;
  }

  WebServer(Upstream upstream, Executor threads) {
    this.upstream = upstream;
    workers = new ElasticWorkers(THREADS, threads);
    rangesPerRequest = isBucket() ? 1 : 0;
  }

  Upstream upstream() {
    return upstream;
  }

  ElasticWorkers workers() {
    return workers;
  }

  /** A bucket takes one range a request, and replaces an object all at once. */
  boolean isBucket() {
    return upstream.dialect().s3Region() != null;
  }

  boolean judgesTokens() {
    return !upstream.dialect().tokenParameters().isEmpty();
  }

  int rangesPerRequest() {
    return rangesPerRequest;
  }

  void takes(int ranges) {
    rangesPerRequest = ranges;
  }

  /**
   * Runs requests on the caller's thread and on those that are spare, and returns when none runs
   * any more. After a failure no further one begins.
   */
  void runTogether(List<Request> requests) throws IOException {
    Queue<Request> waiting = new ConcurrentLinkedQueue<>(requests);
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    Semaphore over = new Semaphore(0);
    Runnable work =
        () -> {
          for (Request next = waiting.poll(); next != null; next = waiting.poll()) {
            try {
              if (failure.get() == null) {
                next.run();
              }
            } catch (IOException | RuntimeException thrown) {
              failure.compareAndSet(null, thrown);
            } finally {
              over.release();
            }
          }
        };
    for (int i = 1; i < Math.min(MAX_PARALLEL, requests.size()); i++) {
      workers.offer(work);
    }
    work.run();
    over.acquireUninterruptibly(requests.size());
    if (failure.get() instanceof IOException refused) {
      throw refused;
    }
    if (failure.get() instanceof RuntimeException fault) {
      throw fault;
    }
  }
}
