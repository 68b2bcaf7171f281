package org.lamina.adapter.delivery.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Workers;

/**
 * Gathers requests for a moment, and has one worker prepare all their answers before it sends any.
 * Sending a segment empties the processor's caches, so a request that is prepared alone costs more
 * than its bytes do. Safe on any thread.
 */
final class RequestBatches {
  static final int GATHER_MILLIS = 50;

  /** A request that waits for the disk holds up the rest of its batch. */
  static final int MAX_REQUESTS = 32;

  private final Workers workers;
  private final BlockReaders.Timer timer;
  private List<Runnable> gathered = new ArrayList<>();

  RequestBatches(Workers workers, BlockReaders.Timer timer) {
    this.workers = workers;
    this.timer = timer;
  }

  synchronized <T> CompletableFuture<T> add(Supplier<CompletableFuture<T>> request) {
    var answer = new CompletableFuture<T>();
    List<Runnable> batch = gathered;
    batch.add(
        () -> Async.then(request.get(), workers, answer::complete, answer::completeExceptionally));
    if (batch.size() == 1) {
      timer.after(GATHER_MILLIS, () -> start(batch));
    } else if (batch.size() == MAX_REQUESTS) {
      start(batch);
    }
    return answer;
  }

  @SuppressWarnings("ReferenceEquality") // A full batch has started before its timer ends.
  private synchronized void start(List<Runnable> batch) {
    if (batch == gathered) {
      gathered = new ArrayList<>();
      workers.executeTogether(batch);
    }
  }
}
