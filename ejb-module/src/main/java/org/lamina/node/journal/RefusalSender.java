package org.lamina.node.journal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.lamina.node.audit.Refusals;
import org.lamina.node.audit.Refused;

/** Puts refused attempts in their queue, off the threads that refuse. */
@Singleton
@Startup
@TransactionManagement(TransactionManagementType.BEAN)
public class RefusalSender {
  private static final Logger LOG = Logger.getLogger(RefusalSender.class.getName());
  private static final int PERIOD_MILLIS = 250;

  @Inject private Refusals refusals;
  @Inject private Queues queues;
  @Resource private ManagedScheduledExecutorService scheduler;

  private Future<?> timer;
  private boolean failing;

  @PostConstruct
  void start() {
    timer =
        scheduler.scheduleWithFixedDelay(
            () -> send(refusals.due(Instant.now())), PERIOD_MILLIS, PERIOD_MILLIS, MILLISECONDS);
  }

  @PreDestroy
  void stop() {
    timer.cancel(false);
    send(refusals.due(Instant.MAX));
    List<Refused> left = refusals.due(Instant.MAX);
    if (!left.isEmpty()) {
      LOG.severe("Unrecorded refusals: " + RefusalMessage.format(left));
    }
  }

  private synchronized void send(List<Refused> rows) {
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
