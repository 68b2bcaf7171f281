package org.lamina.node.preload;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.SetAside;

/** Orders the new version of each pinned title that has been set aside, once its origin has one. */
@Singleton
@Startup
@DependsOn("CacheBean")
@TransactionManagement(TransactionManagementType.BEAN)
public class PinRenewal {
  private static final Logger LOG = Logger.getLogger(PinRenewal.class.getName());

  @EJB private CacheBean cache;
  @EJB private PreloadBean preloads;
  @Resource private ManagedScheduledExecutorService scheduler;

  private LockedPlanner locked;
  private Future<?> renewing;
  private volatile boolean stopped;

  @PostConstruct
  void start() {
    locked = cache.planner();
    renewing = scheduler.scheduleWithFixedDelay(this::renewAll, 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    stopped = true;
    renewing.cancel(false);
  }

  private void renewAll() {
    while (!stopped) {
      Optional<SetAside> next = locked.ask(planner -> planner.titles().setAsides().nextToReplace());
      if (next.isEmpty()) {
        return;
      }
      renew(next.get());
    }
  }

  /** Repeats the old version's preload order. Without one, it orders the whole title. */
  private void renew(SetAside old) {
    try {
      Optional<Preload> earlier = preloads.get(old.title());
      // An order that is open was given after the change, since the change ended the one before.
      if (earlier
          .filter(
              order ->
                  order.state() == Preload.State.WAITING || order.state() == Preload.State.RUNNING)
          .isEmpty()) {
        preloads.order(
            new PreloadOrder(
                old.name(),
                earlier
                    .map(Preload::until)
                    .filter(until -> until.isBefore(old.duration()))
                    .orElse(null),
                earlier.filter(Preload::offPeak).isPresent(),
                false));
      }
      locked.tell(planner -> planner.titles().setAsides().replaced(old));
    } catch (Refusal | RuntimeException failure) {
      LOG.log(
          failure instanceof Refusal ? Level.FINE : Level.WARNING,
          () ->
              "the new version of the pinned title "
                  + old.title()
                  + " cannot be ordered yet: "
                  + failure.getMessage());
    }
  }
}
