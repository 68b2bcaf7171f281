package org.lamina.node.cache;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;

/** Finds the title that a name stands for, and takes note of what its origin says of it. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class TitleLookupBean {
  @EJB private CacheBean cache;
  @EJB private Origins origins;

  private LockedPlanner locked;
  private Function<String, Optional<Origin>> directory;

  @PostConstruct
  void start() {
    locked = cache.planner();
    directory = origins.directory();
  }

  /** The peer is the one that asks, or null if a viewer or the node itself does. */
  public Lookup lookUp(TitleName name, @Nullable String peer) throws Refusal {
    if (directory.apply(name.origin()).filter(origin -> !origin.hasTitles()).isPresent()) {
      throw new Refusal(
          Refusal.Kind.NOT_FOUND,
          "the origin "
              + name.origin()
              + " is a web origin and has no titles; its objects are at /web/"
              + name.origin()
              + "/ over HTTP");
    }
    return locked.decide(planner -> planner.lookups().lookUp(name, peer));
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    return locked.decide(planner -> planner.lookups().described(name, upstream, description));
  }
}
