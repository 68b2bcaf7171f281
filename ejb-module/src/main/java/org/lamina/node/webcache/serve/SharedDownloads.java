package org.lamina.node.webcache.serve;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/** The transfers under way. Whoever starts or joins one must leave it. */
final class SharedDownloads {
  private final WebStore store;
  private final Clock clock;
  private final List<SharedDownload> running = new ArrayList<>();

  SharedDownloads(WebStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  synchronized SharedDownload start(StoredResponse copy, Download download, boolean askedForRange) {
    boolean onlyWay = askedForRange && download.head().status() != 206;
    SharedDownload transfer = new SharedDownload(copy, download, onlyWay, store, clock);
    transfer.readers++;
    running.add(transfer);
    return transfer;
  }

  synchronized @Nullable SharedDownload join(StoredResponse copy, int slice) {
    for (SharedDownload transfer : running) {
      if (transfer.copy() == copy && transfer.brings(slice)) {
        transfer.readers++;
        return transfer;
      }
    }
    return null;
  }

  void leave(SharedDownload transfer) {
    synchronized (this) {
      if (--transfer.readers > 0) {
        return;
      }
      running.remove(transfer);
    }
    transfer.close();
  }
}
