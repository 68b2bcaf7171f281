package org.lamina.node.viewing;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.node.database.Database;
import org.lamina.node.group.Upkeep;
import org.lamina.node.messaging.GroupCommit;
import org.lamina.node.messaging.QueueBacklog;
import org.lamina.node.messaging.Queues;
import org.lamina.node.viewing.ViewingTable.Run;

/**
 * Makes each start and ending of a viewing durable before its event returns. It is no singleton
 * session bean, because it has to outlive those: they end the open viewings as they stop.
 */
@ApplicationScoped
class ViewingJournal {
  private static final Logger LOG = Logger.getLogger(ViewingJournal.class.getName());

  /** Consumers that all returned at once would queue at the broker's log, ahead of new viewers. */
  private static final long SPACING_MILLIS = 3;

  private static final Duration DRAIN = Duration.ofSeconds(5);

  private final QueueBacklog backlog = new QueueBacklog();
  private final Run run = new Run(UUID.randomUUID(), Instant.now());

  /**
   * A transaction costs several times what a record does. A batch can be as large as the pool of
   * consumers.
   */
  private final GroupCommit<ViewingRecord> groupCommit =
      new GroupCommit<>(32, Duration.ofMillis(250), this::writeAll);

  @Inject private Queues queues;
  @EJB private ViewingTable table;
  @EJB private Database database;

  void send(@Observes ViewingSummary summary) {
    ViewingRecord viewing = ViewingRecord.of(summary, run.id());
    try {
      queues.send(Queues.VIEWINGS, viewing.format());
      backlog.add();
    } catch (RuntimeException e) {
      LOG.warning("The queue refused a viewing, which goes straight to its table: " + e);
      writeOrLog(viewing);
    }
  }

  /** Writes a record from the queue in a transaction of its own. */
  void write(ViewingRecord viewing) {
    table.write(viewing, run);
    arrived(viewing);
  }

  /**
   * Writes a record from the queue together with those that come within a moment, and fails if any
   * of them does.
   */
  void writeWithOthers(ViewingRecord viewing) {
    int place = groupCommit.write(viewing);
    try {
      Thread.sleep(place * SPACING_MILLIS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
    arrived(viewing);
  }

  /** Gives this run's records a moment to reach their table. The rest stay in the queue. */
  void drain() {
    try {
      if (!backlog.awaitEmpty(DRAIN)) {
        LOG.info("Some records of viewings wait in their queue for the next start");
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }

  void closeInterrupted() {
    int closed = table.interruptBefore(run);
    if (closed > 0) {
      LOG.info("Closed " + closed + " viewings that were open when the node last stopped");
    }
  }

  /**
   * Closes the viewings of members that have left. If a member was only cut off, its true endings
   * replace these later.
   */
  void closeThoseOfAbsentMembers(@Observes Upkeep upkeep) {
    if (database.isReachable()) {
      int closed = table.interruptAllBut(upkeep.present(), Instant.now());
      if (closed > 0) {
        LOG.info("Closed " + closed + " viewings of members that have left the group");
      }
    }
  }

  private void arrived(ViewingRecord viewing) {
    if (viewing.run().equals(run.id())) {
      backlog.remove();
    }
  }

  private void writeAll(List<ViewingRecord> viewings) {
    table.writeAll(viewings, run);
  }

  private void writeOrLog(ViewingRecord viewing) {
    try {
      table.write(viewing, run);
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, "Unrecorded viewing: " + viewing.format(), e);
      if (viewing.endedAt() == null) {
        throw e; // a start can still be refused
      }
    }
  }
}
