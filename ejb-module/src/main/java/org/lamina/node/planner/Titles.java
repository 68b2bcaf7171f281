package org.lamina.node.planner;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.popularity.TitlePopularity;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.Standing;

/**
 * The titles that the node knows: how they come and go, and what an administrator does with them.
 */
public final class Titles {
  private final Cast cast;
  private final Editions editions;

  /** Editions that are still being viewed, though their origin has moved or gone. */
  private final Set<CachedTitle> orphans = Collections.newSetFromMap(new WeakHashMap<>());

  Titles(Cast cast) {
    this.cast = cast;
    editions = new Editions(cast);
  }

  /** For reading only. */
  public CacheIndex index() {
    return cast.index;
  }

  /** Takes in a title from the table, at start. */
  public CachedTitle restore(Title title) {
    return editions.add(title);
  }

  /** Takes in a segment found on disk, at start, unless it contradicts those before it. */
  public boolean restore(CachedTitle title, Block block, int layer) {
    CachedBlock known = title.block(block.id().number());
    if ((known == null || !known.block().equals(block)) && !title.fits(block)) {
      return false;
    }
    if (known == null) {
      title.shape().observe(block);
    }
    cast.shelf.hold(title, block, layer);
    return true;
  }

  /** Takes in the memory of a title's {@link Standing}, at start. */
  public void restoreStanding(CachedTitle title, byte[] memory) throws IOException {
    cast.popularity.load(title, memory);
    title.shape().widen(cast.popularity.of(title).layers());
    cast.shelf.changed(title);
  }

  /** All has been taken in. A policy that goes by recency can now put it in order. */
  public void restored() {
    cast.restartReplacement();
  }

  /**
   * A title with anything on disk is answered for without its origin while it is fresh, and so is a
   * live source that is being received. A file costs nothing to look at, and may have changed.
   */
  public Lookup lookUp(TitleName name) throws Refusal {
    return lookUp(name, null);
  }

  /**
   * The same for a peer, or for null. In a group, a title's owner describes it for the other
   * members.
   */
  public Lookup lookUp(TitleName name, @Nullable String peer) throws Refusal {
    Source source = cast.links.source(name.origin());
    Upstream upstream =
        cast.neighbours
            .owner(CachedTitle.idOf(name))
            .filter(owner -> !PeerState.isMember(peer) && !source.upstream().is(Capability.LOCAL))
            .map(owner -> Links.through(owner, name.origin()))
            .orElse(source.upstream());
    CachedTitle known = cast.index.named(name);
    Dialect dialect = source.upstream().dialect();
    if (known == null || known.bytes() == 0) {
      return live(name)
          .filter(
              live ->
                  dialect.tokenParameters().isEmpty()
                      && cast.fills.of(live).stream().anyMatch(RunningFill::isRunning))
          .<Lookup>map(live -> new Lookup.Known(live.title()))
          .orElse(new Lookup.Ask(upstream));
    }
    Title current = cast.freshness.current(known);
    if (source.upstream().is(Capability.LOCAL)) {
      return new Lookup.Ask(upstream, current, null, false);
    }
    if (!cast.freshness.isStale(known)) {
      return new Lookup.Known(current);
    }
    boolean toProve =
        cast.freshness.isProofDue(known)
            && cast.fills.onItsReader(known).isEmpty()
            && cast.fills.at(known).size() < cast.links.limits(known).sessions();
    return new Lookup.Ask(
        upstream,
        current,
        toProve ? cast.freshness.samples(known) : null,
        editions.isPermanent(known));
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    if (!cast.links.source(name.origin()).upstream().url().equals(upstream.url())
        && cast.neighbours.all().stream()
            .noneMatch(
                peer -> peer.isMember() && Links.through(peer, name.origin()).equals(upstream))) {
      throw new Refusal(
          Refusal.Kind.UNAVAILABLE,
          "the origin " + name.origin() + " has just been given another URL");
    }
    return editions.described(name, description);
  }

  /** Whether a title is served whatever its origin now says of it. */
  public boolean isPermanent(TitleName name) {
    CachedTitle known = cast.index.named(name);
    return known != null && editions.isPermanent(known);
  }

  /** The origin no longer has a title as it is cached. */
  public void outdated(Title title, String cause) {
    CachedTitle known = cast.index.ofEdition(title.edition());
    if (known != null) {
      editions.outdated(known, cause);
    }
  }

  /** What to ask the origin before a title's blocks are offered to a peer; empty if nothing. */
  public Optional<Lookup.Ask> checkBeforeOffering(TitleName name) throws Refusal {
    CachedTitle known = cast.index.named(name);
    return known != null
            && known.bytes() > 0
            && cast.freshness.needsProof(known, cast.freshness.age(known))
            && lookUp(name) instanceof Lookup.Ask ask
        ? Optional.of(ask)
        : Optional.empty();
  }

  public SetAsides setAsides() {
    return cast.setAsides;
  }

  Editions editions() {
    return editions;
  }

  /** What a viewing of a title shares with the others; null if the title has changed. */
  @Nullable CachedTitle toWatch(Title title) {
    return title.description().duration() != null
        ? editions.toWatch(title)
        : live(title.name())
            .filter(live -> live.title().description().equals(title.description()))
            .orElseGet(() -> new CachedTitle(title));
  }

  private Optional<CachedTitle> live(TitleName name) {
    return cast.audience.live(name).filter(title -> !isOrphan(title));
  }

  /**
   * Drops what is on disk of a title, pinned or not. Peers' copies count again once they match the
   * origin's.
   */
  public void purge(CachedTitle title) {
    editions.purge(title, Cause.PURGED);
  }

  /** A pin belongs to a title's name, and so outlasts its editions. */
  public void pin(UUID id, boolean pinned) {
    CachedTitle title = cast.index.withId(id);
    if ((pinned ? cast.pins.add(id) : cast.pins.remove(id)) && title != null) {
      cast.reconsider(title);
    }
  }

  public boolean isPinned(CachedTitle title) {
    return cast.pins.contains(title.id());
  }

  /** The bytes on disk that no policy may evict. */
  public long pinnedBytes() {
    return cast.pinnedBytes();
  }

  /**
   * Orders a title's start, or all of it, in place of any earlier order. That counts as a viewing
   * to come.
   */
  public void preload(CachedTitle title, MediaTime until, boolean offPeak) {
    editions.emptyTitles().used(title);
    editions.recentHoles().askAgain(title);
    cast.popularity.expect(title);
    cast.changed(title);
    cast.preloads.restore(title, until, offPeak, Preload.State.WAITING, "");
    cast.preloads.pursue(title);
  }

  public Preloads preloads() {
    return cast.preloads;
  }

  public List<Standing.Layer> popularity(CachedTitle title) {
    TitlePopularity interest = cast.popularity.of(title);
    LayerWeights weights = Cast.weights(cast.policy());
    PopularityMeasure chosen = PopularityMeasure.named(cast.policy().popularity(), weights);
    int locked = cast.lockedLayers(title);
    return IntStream.range(0, title.layers())
        .mapToObj(
            layer ->
                new Standing.Layer(
                    layer,
                    chosen.of(interest, layer),
                    PopularityMeasure.weightedHit().of(interest, layer),
                    PopularityMeasure.layerWeighted(weights).of(interest, layer),
                    layer < locked))
        .toList();
  }

  public Standing standing(CachedTitle title) {
    return new Standing(
        title.id(), popularity(title), ByteBuffer.wrap(cast.popularity.save(title)));
  }

  /** Another server may have other footage under the same paths, so nothing is carried over. */
  public void originMoved(String origin) {
    cast.fills.origins().stream()
        .filter(lane -> Links.originOf(lane).equals(origin))
        .flatMap(lane -> cast.fills.at(lane).stream())
        .forEach(cast.fills::stop);
    cast.traffic.forget(origin);
    orphans.addAll(cast.audience.titlesOf(origin));
    editions.originMoved(origin);
  }

  boolean isOrphan(CachedTitle title) {
    return orphans.contains(title);
  }

  void viewingEnded(CachedTitle title) {
    if (cast.index.contains(title)) {
      editions.emptyTitles().watched(title);
    }
  }

  void sweep() {
    editions.emptyTitles().sweep();
  }
}
