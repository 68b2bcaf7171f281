package org.lamina.node.viewing;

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
import java.util.List;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.lamina.node.database.Database;
import org.lamina.node.messaging.OneAtATime;

/**
 * Writes how far the open viewings have come, so that a crash hides only their last seconds. It
 * bypasses the queue, where the records of starts would wait behind it. A round that fails is not
 * repeated.
 */
@Singleton
@Startup
@DependsOn("ViewingBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class ProgressJournal {
  private static final Logger LOG = Logger.getLogger(ProgressJournal.class.getName());
  private static final int PERIOD_SECONDS = 5;

  @EJB private ViewingBean open;
  @EJB private ProgressTable table;
  @EJB private Database database;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;

  private Future<?> timer;
  private boolean failing;

  @PostConstruct
  void start() {
    timer =
        scheduler.scheduleWithFixedDelay(
            new OneAtATime(executor, this::write), PERIOD_SECONDS, PERIOD_SECONDS, SECONDS);
  }

  @PreDestroy
  void stop() {
    timer.cancel(false);
  }

  private void write() {
    try {
      List<ViewingSummary> sent =
          open.viewings().stream().filter(viewing -> viewing.delivery().bytes() > 0).toList();
      // After a failure a probe goes first, since each failed write logs pages of stack trace.
      if (!sent.isEmpty() && (!failing || database.isReachable())) {
        table.raise(sent);
        failing = false;
      }
    } catch (RuntimeException failure) {
      if (!failing && !timer.isCancelled()) {
        LOG.warning(
            "The progress of viewings cannot be written, and will be tried again: " + failure);
      }
      failing = true;
    }
  }
}
