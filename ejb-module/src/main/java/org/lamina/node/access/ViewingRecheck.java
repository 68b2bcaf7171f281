package org.lamina.node.access;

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
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.logging.Logger;
import org.lamina.adapter.api.Viewer;
import org.lamina.node.viewing.ViewingBean;

/**
 * Ends the viewings that the rules no longer allow. It looks every second rather than at each
 * change, since a viewer that was let in just before a change may start just after it.
 */
@Singleton
@Startup
@DependsOn("ViewingBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class ViewingRecheck {
  @EJB private ViewingBean open;
  @EJB private AccessRules access;
  @Resource private ManagedScheduledExecutorService scheduler;

  private BiFunction<String, Viewer, Optional<String>> withdrawals;
  private Future<?> rounds;

  @PostConstruct
  void start() {
    withdrawals = access.withdrawals();
    rounds = scheduler.scheduleWithFixedDelay(this::round, 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    rounds.cancel(false);
  }

  /** A failure is logged and not thrown, which would cancel every later round. */
  private void round() {
    try {
      open.endEach(viewing -> withdrawals.apply(viewing.title().origin(), viewing.viewer()));
    } catch (RuntimeException failure) {
      Logger.getLogger(ViewingRecheck.class.getName())
          .warning("The viewings could not be checked against the access rules: " + failure);
    }
  }
}
