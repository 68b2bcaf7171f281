package org.lamina.node.webcache;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.logging.Logger;
import org.lamina.node.database.Database;
import org.lamina.node.webcache.store.WebObject;
import org.lamina.node.webcache.store.WebStore;

/**
 * Copies the store's changes to the table. It needs no queue: a change that a crash loses leaves a
 * row or a file without the other, and the next start drops that.
 */
final class WebJournal {
  private static final Logger LOG = Logger.getLogger(WebJournal.class.getName());

  private final WebStore store;
  private final WebObjectTable table;
  private final Database database;
  private final Map<UUID, Optional<WebObject>> unwritten = new HashMap<>();

  /** After a failure a probe goes first, since each failed write logs pages of stack trace. */
  private boolean failing;

  WebJournal(WebStore store, WebObjectTable table, Database database) {
    this.store = store;
    this.table = table;
    this.database = database;
  }

  /** What the table refuses is tried again at the next call. */
  synchronized void write() {
    unwritten.putAll(store.index().takeChanges());
    if (unwritten.isEmpty() || (failing && !database.isReachable())) {
      return;
    }
    try {
      table.write(unwritten);
      unwritten.clear();
      failing = false;
    } catch (RuntimeException e) {
      LOG.warning("The table of web objects lacks changes, which will be written again: " + e);
      failing = true;
    }
  }
}
