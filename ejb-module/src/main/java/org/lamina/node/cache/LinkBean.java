package org.lamina.node.cache;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.lamina.media.time.MediaTime;
import org.lamina.node.count.Counters;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.OriginLoad;

/**
 * The links to origins: what is measured of them, and the share of them and of the disk that web
 * objects take.
 */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class LinkBean {
  @EJB private CacheBean cache;
  @EJB private Origins origins;

  /** The downloads on a link take turns, so that a small one is not held up for long by a large. */
  private final Map<String, Lock> turns = new ConcurrentHashMap<>();

  /**
   * Waits until so many bytes of a download fit the budget of an origin's link, and counts them.
   */
  public void awaitWebBytes(String origin, int bytes) throws InterruptedException {
    String link = origins.find(origin).map(Origin::linkName).orElse(origin);
    Lock turn = turns.computeIfAbsent(link, absent -> new ReentrantLock(true));
    turn.lockInterruptibly();
    try {
      for (int left = bytes - take(origin, bytes); left > 0; left -= take(origin, left)) {
        Thread.sleep(untilRoom(origin, left).toMillis());
      }
    } finally {
      turn.unlock();
    }
  }

  /** Says how much of {@code cacheBytes} web objects hold. Video makes room within a second. */
  public void webBytesOnDisk(long bytes) {
    cache.planner().tell(planner -> planner.storage().webBytesOnDisk(bytes));
  }

  /** For counting what downloads deliver. */
  public Counters counters() {
    return cache.planner().counters();
  }

  public OriginLoad load(String origin) {
    return cache.planner().ask(planner -> planner.traffic().load(origin));
  }

  /** How long before its time a block is ordered from an origin, at the least. */
  public MediaTime lookAhead(String origin) {
    return cache.planner().ask(planner -> planner.status().lookAhead(origin));
  }

  private int take(String origin, int bytes) {
    return bytes <= 0
        ? 0
        : cache.planner().ask(planner -> planner.traffic().takeWebBytes(origin, bytes));
  }

  private Duration untilRoom(String origin, int bytes) {
    return cache.planner().ask(planner -> planner.traffic().untilWebBytes(origin, bytes));
  }
}
