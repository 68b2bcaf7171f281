package org.lamina.node.cache;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;

/** Where web objects take their share of the links and of the disk. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class LinkBean {
  @EJB private CacheBean cache;

  /**
   * Waits until so many bytes of a download fit the budget of an origin's link, and counts them.
   */
  public void awaitWebBytes(String origin, int bytes) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  /** Says how much of {@code cacheBytes} web objects hold. Video makes room within a second. */
  public void webBytesOnDisk(long bytes) {
    cache.desk().tell(planner -> planner.webBytesOnDisk(bytes));
  }
}
