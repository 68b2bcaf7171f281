package org.lamina.node.cache;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Finds the title that a name stands for, and takes note of what its origin says of it. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class TitleLookupBean {
  @EJB private CacheBean cache;

  private LockedPlanner locked;

  @PostConstruct
  void start() {
    locked = cache.planner();
  }

  /** The peer is the one that asks, or null if a viewer or the node itself does. */
  public Lookup lookUp(TitleName name, @Nullable String peer) throws Refusal {
    return locked.decide(planner -> planner.lookups().lookUp(name, peer));
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    return locked.decide(planner -> planner.lookups().described(name, upstream, description));
  }
}
