package org.lamina.node.journal;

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

/** Sends the pending cache changes in batches. It stops before the cache, and flushes them then. */
@Singleton
@Startup
@DependsOn("CacheBean")
@TransactionManagement(TransactionManagementType.BEAN)
public class CacheChangeSender {
  private static final Logger LOG = Logger.getLogger(CacheChangeSender.class.getName());
  private static final long PERIOD_MILLIS = 200;

  @Resource private ManagedScheduledExecutorService scheduler;
  @Inject private PendingChanges pending;
  @Inject private CacheJournal journal;
  @Inject private Queues queues;

  private Future<?> sending;

  @PostConstruct
  void start() {
    Runnable dispatch =
        new Dispatch<>(
            pending,
            ChangeBatch.MAX_CHANGES,
            batch -> queues.send(Queues.CACHE_CHANGES, new ChangeBatch(batch).format()));
    sending =
        scheduler.scheduleWithFixedDelay(dispatch, PERIOD_MILLIS, PERIOD_MILLIS, MILLISECONDS);
  }

  @PreDestroy
  void stop() {
    sending.cancel(false);
    try {
      journal.flush();
    } catch (RuntimeException e) {
      LOG.warning("The cache table lacks the last changes; the next start reconciles it: " + e);
    }
  }
}
