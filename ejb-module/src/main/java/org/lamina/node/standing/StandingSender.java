package org.lamina.node.standing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.inject.Inject;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.lamina.node.messaging.BatchSender;
import org.lamina.node.messaging.Queues;

/** Sends the pending standings in batches. It stops before the cache, and flushes them then. */
@Singleton
@Startup
@DependsOn("CacheChangeSender")
@TransactionManagement(TransactionManagementType.BEAN)
public class StandingSender {
  private static final Logger LOG = Logger.getLogger(StandingSender.class.getName());
  private static final long PERIOD_MILLIS = 2000;

  @Resource private ManagedScheduledExecutorService scheduler;
  @Inject private PendingStandings pending;
  @Inject private StandingJournal journal;
  @Inject private Queues queues;

  private Future<?> sending;

  @PostConstruct
  void start() {
    Runnable sender =
        new BatchSender<>(
            pending,
            StandingBatch.MAX_TITLES,
            batch -> queues.send(Queues.STANDINGS, new StandingBatch(batch).format()));
    sending = scheduler.scheduleWithFixedDelay(sender, PERIOD_MILLIS, PERIOD_MILLIS, MILLISECONDS);
  }

  @PreDestroy
  void stop() {
    sending.cancel(false);
    try {
      journal.flush();
    } catch (RuntimeException e) {
      LOG.warning("The popularity table lacks the last changes: " + e);
    }
  }
}
