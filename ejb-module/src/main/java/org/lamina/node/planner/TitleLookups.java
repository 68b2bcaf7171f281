package org.lamina.node.planner;

import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.viewing.ActiveViewings;

/** Answers what a title is, or whom to ask; and takes in what origins say of their titles. */
public record TitleLookups(
    CacheIndex index,
    Freshness freshness,
    FillRoutes routes,
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    FillScheduler scheduler,
    Editions editions) {

  /**
   * A title with anything on disk is answered for without its origin while it is fresh, and so is a
   * live source that is being received. A file costs nothing to look at, and may have changed.
   *
   * @param peer the name under which the viewer has proved to be a peer, or null
   */
  public Lookup lookUp(TitleName name, @Nullable String peer) throws Refusal {
    Upstream upstream = routes.describer(name, peer);
    CachedTitle known = index.named(name);
    if (known == null || known.bytes() == 0) {
      boolean needsTokens =
          !routes.registered(name.origin()).upstream().dialect().tokenParameters().isEmpty();
      return viewings
          .live(name)
          .filter(live -> !needsTokens && fills.isFilling(live))
          .<Lookup>map(live -> new Lookup.Known(live.title()))
          .orElse(new Lookup.Ask(upstream));
    }
    Title current = freshness.current(known);
    if (routes.isLocal(name)) {
      return new Lookup.Ask(upstream, current, null, false);
    }
    if (!freshness.isStale(known)) {
      return new Lookup.Known(current);
    }
    boolean toProve =
        freshness.isProofDue(known)
            && fills.onSharedReader(known).isEmpty()
            && fills.atSourceOf(known).size() < links.limits(known).sessions();
    return new Lookup.Ask(
        upstream, current, toProve ? freshness.samples(known) : null, editions.isPermanent(known));
  }

  /** Takes in what an upstream says a title is, and returns the edition to serve. */
  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    if (!routes.leadsTo(upstream, name.origin())) {
      throw new Refusal(
          Refusal.Kind.UNAVAILABLE,
          "the origin " + name.origin() + " has just been given another URL");
    }
    return editions.described(name, description);
  }

  /** See {@link FillScheduler#startCheck}. */
  public boolean takeSession(UUID check, String origin) {
    return scheduler.startCheck(check, origin);
  }

  public void returnSession(UUID check) {
    scheduler.endCheck(check);
  }

  /** Whether a title is served whatever its origin now says of it. */
  public boolean isPermanent(TitleName name) {
    CachedTitle known = index.named(name);
    return known != null && editions.isPermanent(known);
  }

  /** The origin no longer has a title as it is cached. */
  public void outdated(Title title, String cause) {
    CachedTitle known = index.ofEdition(title.edition());
    if (known != null) {
      editions.outdated(known, cause);
    }
  }

  /** What to ask the origin before a title's blocks are offered to a peer; empty if nothing. */
  public Optional<Lookup.Ask> checkBeforeOffering(TitleName name) throws Refusal {
    CachedTitle known = index.named(name);
    boolean due =
        known != null && known.bytes() > 0 && freshness.needsProof(known, freshness.age(known));
    return due && lookUp(name, null) instanceof Lookup.Ask ask
        ? Optional.of(ask)
        : Optional.empty();
  }

  /** Another server may have other footage under the same paths, so nothing is carried over. */
  public void originMoved(String origin) {
    fills.stopAllAt(origin);
    links.forget(origin);
    viewings.originMoved(origin);
    editions.originMoved(origin, routes.profile(origin).isEmpty());
  }
}
