package org.lamina.node.report;

import static java.util.concurrent.TimeUnit.MINUTES;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.database.Database;
import org.lamina.node.group.Group;
import org.lamina.node.messaging.OneAtATime;
import org.lamina.node.settings.InvalidSetting;

/**
 * Deletes audit rows that are older than the administrator wants them; in a group, one member does.
 */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Retention {
  private static final Logger LOG = Logger.getLogger(Retention.class.getName());
  private static final int MAX_DAYS = 36_500;
  private static final int BATCH = 2000;

  @EJB private RetentionTable table;
  @EJB private Database database;
  @EJB private Group group;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;

  private Runnable applySoon;
  private Future<?> timer;

  @PostConstruct
  void start() {
    applySoon = new OneAtATime(executor, this::tryToApply);
    timer = scheduler.scheduleWithFixedDelay(applySoon, 1, 1, MINUTES);
  }

  @PreDestroy
  void stop() {
    timer.cancel(false);
  }

  /** For how many days audit rows are kept; null for ever. */
  public @Nullable Integer days() {
    return table.days();
  }

  /** Takes a number of days in digits, or null for ever. */
  public void keepFor(@Nullable String days) {
    table.put(days == null ? null : parse(days));
    applySoon.run();
  }

  /** How many rows {@link #keepFor} would delete at once. */
  public long olderThan(String days) {
    return table.olderThan(parse(days));
  }

  private static int parse(String days) {
    int number = days.matches("\\d{1,5}") ? Integer.parseInt(days) : 0;
    if (number < 1 || number > MAX_DAYS) {
      throw new InvalidSetting("days must be a whole number from 1 to " + MAX_DAYS);
    }
    return number;
  }

  private void tryToApply() {
    try {
      apply();
    } catch (RuntimeException e) {
      LOG.warning("Expired audit rows were not deleted, and will be tried again: " + e);
    }
  }

  private void apply() {
    if (!group.timekeeper().orElse("").equals(group.self()) || !database.isReachable()) {
      return;
    }
    long deleted = 0;
    int batch;
    do {
      batch = table.deleteExpired(BATCH);
      deleted += batch;
    } while (batch >= BATCH && !timer.isCancelled());
    if (deleted > 0) {
      LOG.info("Deleted " + deleted + " audit rows that were older than the retention");
    }
  }
}
