package org.lamina.node.cache;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import org.lamina.media.time.MediaTime;
import org.lamina.node.count.Counters;
import org.lamina.node.planner.snapshot.OriginLoad;

/**
 * The links to origins: what is measured of them, and the share of the disk that web objects take.
 */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class LinkBean {
  @EJB private CacheBean cache;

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
}
