package org.lamina.node.measure;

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
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.microprofile.metrics.MetricRegistry;
import org.lamina.node.count.CountBatch;
import org.lamina.node.count.Reading;
import org.lamina.node.database.Database;
import org.lamina.node.viewing.ViewingBean;

/**
 * Reads the node's counts and writes them, a moment late and off every viewer's path. It stops
 * after the last viewing and fill have ended, and before the cache does.
 */
@Singleton
@Startup
@DependsOn("JournalTimers")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class CountJournal {
  private static final Logger LOG = Logger.getLogger(CountJournal.class.getName());
  private static final int PERIOD_SECONDS = 2;
  private static final int LAST_WAIT_SECONDS = 5;
  private static final Duration PRUNING = Duration.ofHours(1);

  @EJB private ViewingBean open;
  @EJB private CountTables tables;
  @EJB private Database database;
  @Inject private MetricRegistry registry;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;

  private final UnwrittenCounts unwritten = new UnwrittenCounts();
  private final Lock writing = new ReentrantLock();
  private Metrics metrics;
  private Future<?> timer;
  private Instant pruned = Instant.MIN;
  private boolean failing;

  @PostConstruct
  void start() {
    metrics = new Metrics(registry);
    read();
    timer = scheduler.scheduleWithFixedDelay(this::tick, PERIOD_SECONDS, PERIOD_SECONDS, SECONDS);
  }

  @PreDestroy
  void stop() {
    timer.cancel(false);
    read();
    writeWithin(LAST_WAIT_SECONDS);
    if (unwritten.rows() > 0) {
      LOG.warning(
          "The node stops with " + unwritten.rows() + " rows of counts that could not be written");
    }
  }

  /** The database may keep a write waiting, and the cache's upkeep needs the scheduler's thread. */
  private void tick() {
    try {
      read();
      executor.execute(() -> writeWithin(0));
    } catch (RuntimeException failure) {
      // Thrown, it would cancel every later tick.
      LOG.log(Level.SEVERE, "The node's counts could not be read", failure);
    }
  }

  private synchronized void read() {
    Reading reading = open.takeReading();
    unwritten.add(reading, Instant.now());
    metrics.add(reading);
  }

  /** Writes, unless another write goes on for more than so many seconds. */
  private void writeWithin(int seconds) {
    try {
      if (writing.tryLock(seconds, SECONDS)) {
        try {
          writeOrWarn();
        } finally {
          writing.unlock();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** After a failure a probe goes first, since each failed write logs pages of stack trace. */
  private void writeOrWarn() {
    try {
      if (!failing || database.isReachable()) {
        write();
        failing = false;
      }
    } catch (RuntimeException failure) {
      if (!failing) {
        LOG.warning("The node's counts cannot be written, and will be tried again: " + failure);
      }
      failing = true;
    }
  }

  private void write() {
    for (Optional<CountBatch> batch = unwritten.next();
        batch.isPresent();
        batch = unwritten.next()) {
      tables.add(batch.get());
      unwritten.written();
    }
    Instant now = Instant.now();
    if (now.isAfter(pruned.plus(PRUNING))) {
      pruned = now;
      tables.prune(now);
    }
  }
}
