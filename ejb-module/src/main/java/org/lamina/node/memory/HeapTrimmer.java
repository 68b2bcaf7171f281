package org.lamina.node.memory;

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
import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.lamina.node.viewing.ViewingBean;

/**
 * Shrinks the heap while the node is idle and has no viewer. The collector's own ways shrink it
 * under load too, where growing again lengthens its pauses, or keep an idle node collecting.
 */
@Singleton
@Startup
@DependsOn("ViewingBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class HeapTrimmer {
  @EJB private ViewingBean open;
  @Resource private ManagedScheduledExecutorService scheduler;

  private final IdleDetector idle = new IdleDetector();
  private @Nullable Future<?> timer;

  @PostConstruct
  void start() {
    if (Heap.trimsConcurrently() || Heap.neverShrinksItself()) {
      long period = IdleDetector.PERIOD.toSeconds();
      timer = scheduler.scheduleWithFixedDelay(this::look, period, period, SECONDS);
    }
  }

  @PreDestroy
  void stop() {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void look() {
    Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElse(null);
    if (cpu != null && idle.isDue(cpu, Heap.bytes()) && open.viewings().isEmpty()) {
      Heap.trim();
      idle.trimmed();
    }
  }
}
