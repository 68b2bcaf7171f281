package org.lamina.adapter.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.SegmentId;

/**
 * Lists the segment files. The first list is begun with the adapter, so that a large cache is
 * listed while the beans start and read their tables.
 */
public final class SegmentLister {
  private final SegmentFolder folder;
  private @Nullable FutureTask<Map<SegmentId, Long>> first;

  public SegmentLister(SegmentFolder folder, Executor workers) {
    this.folder = folder;
    first = new FutureTask<>(folder::inventory);
    workers.execute(first);
  }

  public synchronized Map<SegmentId, Long> take() throws IOException {
    FutureTask<Map<SegmentId, Long>> begun = first;
    first = null;
    if (begun == null) {
      return folder.inventory();
    }
    try {
      begun.run(); // Does nothing if a worker has begun.
      return begun.get();
    } catch (ExecutionException failure) {
      throw new IOException(String.valueOf(failure.getCause()), failure);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped while the cache was being listed");
    }
  }
}
