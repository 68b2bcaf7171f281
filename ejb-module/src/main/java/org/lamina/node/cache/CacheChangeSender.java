package org.lamina.node.cache;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import java.util.logging.Logger;
import org.lamina.node.messaging.BatchSender;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.RepeatingTask;

/**
 * Sends the pending cache changes in batches. It stops before the cache, and flushes them then. It
 * depends on the cache through the viewings' bean, since Payara takes two ways to one bean for a
 * cycle.
 */
@Singleton
@Startup
@DependsOn("ViewingBean")
@TransactionManagement(TransactionManagementType.BEAN)
public class CacheChangeSender {
  private static final Logger LOG = Logger.getLogger(CacheChangeSender.class.getName());
  private static final long PERIOD_MILLIS = 200;

  @Resource private ManagedThreadFactory threads;
  @Inject private PendingChanges pending;
  @Inject private CacheJournal journal;
  @Inject private Queues queues;

  private RepeatingTask sending;

  @PostConstruct
  void start() {
    Runnable sender =
        new BatchSender<>(
            pending,
            ChangeBatch.MAX_CHANGES,
            batch -> queues.send(Queues.CACHE_CHANGES, new ChangeBatch(batch).format()));
    sending = new RepeatingTask(threads, sender, PERIOD_MILLIS);
  }

  @PreDestroy
  void stop() {
    sending.stop();
    try {
      journal.flush();
    } catch (RuntimeException e) {
      LOG.warning("The cache table lacks the last changes; the next start reconciles it: " + e);
    }
  }
}
