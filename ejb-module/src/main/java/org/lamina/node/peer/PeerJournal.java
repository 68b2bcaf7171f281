package org.lamina.node.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.PendingChoices;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.RemoteTable;

/**
 * Writes the remote table, the marks and the choices, a moment late and off every viewer's path.
 */
@Singleton
@Startup
@DependsOn("Peers")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class PeerJournal {
  private static final Logger LOG = Logger.getLogger(PeerJournal.class.getName());
  private static final int PERIOD_SECONDS = 2;
  private static final int BATCH = 500;
  private static final Duration KEPT = Duration.ofDays(30);
  private static final Duration PRUNING = Duration.ofHours(1);

  @EJB private CacheBean cache;
  @EJB private Peers peers;
  @EJB private RemoteTables tables;
  @EJB private ChoiceTable choices;

  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;

  private final Lock writing = new ReentrantLock();
  private Future<?> timer;
  private @Nullable RemoteTable written;
  private Instant pruned = Instant.MIN;
  private boolean failing;

  @PostConstruct
  void start() {
    // The database may keep it waiting, and the cache's upkeep needs the scheduler's thread.
    timer =
        scheduler.scheduleWithFixedDelay(
            () -> executor.execute(this::writeUnlessBusy), PERIOD_SECONDS, PERIOD_SECONDS, SECONDS);
  }

  @PreDestroy
  void stop() {
    timer.cancel(false);
  }

  /** A viewing's choices of source, in the order in which they were made. */
  public List<Choice> choicesOf(UUID viewing) {
    writing.lock();
    try {
      writeChoices();
    } finally {
      writing.unlock();
    }
    return choices.of(viewing);
  }

  private void writeUnlessBusy() {
    if (writing.tryLock()) {
      try {
        write();
        failing = false;
      } catch (RuntimeException failure) {
        if (!failing) {
          LOG.warning(
              "The remote table and the choices cannot be written, and will be tried again: "
                  + failure);
        }
        failing = true;
      } finally {
        writing.unlock();
      }
    }
  }

  private void write() {
    RemoteTable table = peers.remoteTable();
    if (!table.equals(written)) {
      tables.write(ThisMember.NAME, table);
      written = table;
    }
    writeChoices();
    if (Instant.now().isAfter(pruned.plus(PRUNING))) {
      choices.removeBefore(Instant.now().minus(KEPT));
      pruned = Instant.now();
    }
  }

  private void writeChoices() {
    PendingChoices pending = cache.planner().choices();
    List<Choice> batch;
    do {
      batch = pending.oldest(BATCH);
      if (!batch.isEmpty()) {
        choices.put(batch);
        pending.written(batch);
      }
    } while (batch.size() == BATCH);
  }
}
