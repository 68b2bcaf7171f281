package org.lamina.node.simulation;

import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Group;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Conflict;
import org.lamina.node.viewing.HistoryTable;
import org.lamina.node.viewing.HistoryTable.Line;
import org.lamina.node.viewing.HistoryTable.Mark;

/** Runs the simulator on the node's own history, for one caller at a time. It changes nothing. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class WhatIf {
  private static final int PAGE = 2000;
  private static final Duration ATTEMPT = Duration.ofSeconds(20);

  /** Prefetches store more than was played. */
  private static final int MAX_BLOCKS = HistorySample.MAX_FOOTAGE_SLOTS * 3 / 2;

  @EJB private Policies policies;
  @EJB private HistoryTable history;
  @EJB private Group group;
  @Resource private ManagedExecutorService executor;

  private final Semaphore idle = new Semaphore(1);

  /**
   * Compares the policy in force with the same after some changes, and waits for the result.
   *
   * @throws Conflict if another estimate is under way
   */
  public Estimate estimate(Map<String, ? extends @Nullable Object> changes) {
    Policy current = policies.current();
    var comparison =
        new PolicyComparison(
            current, current.with(changes), Math.max(1, group.membership().members().size()));
    if (!idle.tryAcquire()) {
      throw new Conflict("Another what-if is running on this node; try again in a minute");
    }
    try {
      return await(
          executor.submit(
              () -> comparison.on(sample(), () -> new ReplayBudget(ATTEMPT, MAX_BLOCKS))));
    } finally {
      idle.release();
    }
  }

  private HistorySample sample() {
    var sample = new HistorySample();
    List<Line> page = history.before(Mark.before(Instant.now()), PAGE);
    while (page.stream().allMatch(sample::offer) && page.size() == PAGE) {
      page = history.before(page.get(PAGE - 1).mark(), PAGE);
    }
    return sample;
  }

  private static Estimate await(Future<Estimate> work) {
    try {
      return work.get();
    } catch (ExecutionException failure) {
      throw new EJBException(failure);
    } catch (InterruptedException stopping) {
      work.cancel(true);
      Thread.currentThread().interrupt();
      throw new EJBException(stopping);
    }
  }
}
