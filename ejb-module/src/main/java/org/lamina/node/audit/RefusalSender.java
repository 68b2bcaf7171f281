package org.lamina.node.audit;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.logging.Logger;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.RepeatingTask;

/** Puts refused attempts in their queue, off the threads that refuse. */
@Singleton
@Startup
@TransactionManagement(TransactionManagementType.BEAN)
public class RefusalSender {
  private static final Logger LOG = Logger.getLogger(RefusalSender.class.getName());
  private static final int PERIOD_MILLIS = 250;

  @Inject private RefusalCounter refusals;
  @Inject private Queues queues;
  @Resource private ManagedThreadFactory threads;

  private RepeatingTask timer;
  private boolean failing;

  @PostConstruct
  void start() {
    timer = new RepeatingTask(threads, () -> send(refusals.due(Instant.now())), PERIOD_MILLIS);
  }

  @PreDestroy
  void stop() {
    timer.stop();
    send(refusals.due(Instant.MAX));
    List<RefusalCount> left = refusals.due(Instant.MAX);
    if (!left.isEmpty()) {
      LOG.severe("Unrecorded refusals: " + RefusalMessage.format(left));
    }
  }

  private synchronized void send(List<RefusalCount> rows) {
    if (rows.isEmpty()) {
      return;
    }
    try {
      queues.send(Queues.REFUSALS, RefusalMessage.format(rows));
      refusals.sent(rows, Instant.now());
      failing = false;
    } catch (RuntimeException e) {
      if (!failing) {
        LOG.warning("The queue did not take refused attempts, which will be sent again: " + e);
      }
      failing = true;
    }
  }
}
