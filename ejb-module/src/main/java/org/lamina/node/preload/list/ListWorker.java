package org.lamina.node.preload.list;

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
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.node.audit.Actor;
import org.lamina.node.database.Database;
import org.lamina.node.group.Group;
import org.lamina.node.group.ThisMember;
import org.lamina.node.messaging.OneAtATime;
import org.lamina.node.preload.PreloadBean;
import org.lamina.node.preload.PreloadOrder;
import org.lamina.node.preload.list.PreloadListTable.Job;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/**
 * Works the lists' rows off, on a single node or on a group's timekeeper. A row is settled only
 * after its order, which does no harm if a restart or a new timekeeper repeats it.
 */
@Singleton
@Startup
@DependsOn("CacheBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class ListWorker {
  private static final Logger LOG = Logger.getLogger(ListWorker.class.getName());
  private static final int ORIGINS_AT_ONCE = 4;

  @EJB private PreloadListTable table;
  @EJB private PreloadBean preloads;
  @EJB private Database database;
  @EJB private Group group;

  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;

  private OriginTurns turns;
  private Future<?> timer;
  private volatile boolean expectsWork = true;
  private volatile boolean stopping;

  @PostConstruct
  void start() {
    turns = new OriginTurns(ORIGINS_AT_ONCE, executor, this::step);
    timer = scheduler.scheduleWithFixedDelay(new OneAtATime(executor, this::look), 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    stopping = true;
    timer.cancel(false);
  }

  /**
   * The table has new jobs. A group's timekeeper polls in any case, since jobs may come from any
   * member.
   */
  public void wake() {
    expectsWork = true;
  }

  private void look() {
    try {
      if (isInCharge() && (expectsWork || ThisMember.isInGroup()) && database.isReachable()) {
        expectsWork = false;
        List<String> waiting = table.origins();
        if (!waiting.isEmpty()) {
          expectsWork = true;
          turns.offer(waiting);
        }
      }
    } catch (RuntimeException failure) {
      expectsWork = true;
      LOG.warning("The lists to preload cannot be read, and will be tried again: " + failure);
    }
  }

  private boolean isInCharge() {
    return !stopping && group.timekeeper().orElse("").equals(ThisMember.NAME);
  }

  private boolean step(String origin) {
    try {
      Optional<Job> job = isInCharge() ? table.next(origin) : Optional.empty();
      if (job.isPresent()) {
        String error = carryOut(job.get());
        if (!stopping) {
          table.settle(job.get(), error);
        }
      }
      return job.isPresent();
    } catch (RuntimeException failure) {
      LOG.warning("A row of a list to preload will be tried again: " + failure);
      return false;
    }
  }

  /** Returns why it failed, or nothing. A failure of the database leaves the job for later. */
  private String carryOut(Job job) {
    ListEntry row = job.entry();
    Actor.Turn turn = job.actor().begin();
    try {
      if (job.withdraw()) {
        preloads.withdraw(job.list(), row.name());
      } else {
        preloads.orderFor(
            job.list(), new PreloadOrder(row.name(), row.until(), row.offPeak(), row.pin()));
      }
      return "";
    } catch (Refusal | InvalidSetting | Conflict refusal) {
      return String.valueOf(refusal.getMessage());
    } catch (RuntimeException failure) {
      if (stopping
          || Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
              .anyMatch(SQLException.class::isInstance)) {
        throw failure;
      }
      LOG.log(Level.SEVERE, "Row " + row.row() + " of list " + job.list() + " failed", failure);
      return "the node failed; its log has the cause";
    } finally {
      turn.end();
    }
  }
}
