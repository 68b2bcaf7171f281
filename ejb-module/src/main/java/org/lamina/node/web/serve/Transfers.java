package org.lamina.node.web.serve;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.web.fetch.Download;
import org.lamina.node.web.store.Copy;
import org.lamina.node.web.store.WebStore;

/** The transfers under way. Whoever starts or joins one must leave it. */
final class Transfers {
  private final WebStore store;
  private final Clock clock;
  private final List<Transfer> running = new ArrayList<>();

  Transfers(WebStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  synchronized Transfer start(Copy copy, Download download, boolean askedForRange) {
    boolean onlyWay = askedForRange && download.head().status() != 206;
    Transfer transfer = new Transfer(copy, download, onlyWay, store, clock);
    transfer.readers++;
    running.add(transfer);
    return transfer;
  }

  synchronized @Nullable Transfer join(Copy copy, int slice) {
    for (Transfer transfer : running) {
      if (transfer.copy() == copy && transfer.brings(slice)) {
        transfer.readers++;
        return transfer;
      }
    }
    return null;
  }

  void leave(Transfer transfer) {
    synchronized (this) {
      if (--transfer.readers > 0) {
        return;
      }
      running.remove(transfer);
    }
    transfer.close();
  }
}
