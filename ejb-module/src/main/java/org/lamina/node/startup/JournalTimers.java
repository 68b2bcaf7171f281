package org.lamina.node.startup;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.lamina.node.cache.CacheJournal;
import org.lamina.node.messaging.RepeatingTask;
import org.lamina.node.standing.StandingJournal;

/**
 * Has the pending changes of blocks and of standings sent to their queues. It stops before the
 * cache, and flushes them then. It depends on the cache through the viewings' bean, since Payara
 * takes two ways to one bean for a cycle.
 */
@Singleton
@Startup
@DependsOn("ViewingBean")
@TransactionManagement(TransactionManagementType.BEAN)
public class JournalTimers {
  private static final Logger LOG = Logger.getLogger(JournalTimers.class.getName());
  private static final long BLOCKS_PERIOD_MILLIS = 200;
  private static final long STANDINGS_PERIOD_SECONDS = 2;

  @Resource private ManagedThreadFactory threads;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Inject private CacheJournal blocks;
  @Inject private StandingJournal standings;

  private RepeatingTask sendingBlocks;
  private Future<?> sendingStandings;

  @PostConstruct
  void start() {
    sendingBlocks = new RepeatingTask(threads, blocks::send, BLOCKS_PERIOD_MILLIS);
    sendingStandings =
        scheduler.scheduleWithFixedDelay(
            standings::send, STANDINGS_PERIOD_SECONDS, STANDINGS_PERIOD_SECONDS, SECONDS);
  }

  @PreDestroy
  void stop() {
    sendingStandings.cancel(false);
    try {
      standings.flush();
    } catch (RuntimeException e) {
      LOG.warning("The popularity table lacks the last changes: " + e);
    }
    sendingBlocks.stop();
    try {
      blocks.flush();
    } catch (RuntimeException e) {
      LOG.warning("The cache table lacks the last changes; the next start reconciles it: " + e);
    }
  }
}
