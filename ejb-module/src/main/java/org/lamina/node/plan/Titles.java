package org.lamina.node.plan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cooperation.Neighbour;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.index.CacheIndex;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.popularity.Interest;
import org.lamina.node.popularity.LayerWeights;
import org.lamina.node.popularity.Measure;
import org.lamina.node.view.CacheChange;
import org.lamina.node.view.Preload;
import org.lamina.node.view.Standing;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.Dialect;
import org.lamina.rtsp.api.Lookup;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Validity;

/**
 * The titles that the node knows: how they come and go, and what an administrator does with them.
 */
public final class Titles {
  /**
   * How long a title that holds nothing, and is not popular, is remembered after it is described.
   */
  private static final Duration MEMORY = Duration.ofHours(1);

  private static final int SWEPT = 8;

  private final Cast cast;
  private final Freshness freshness;
  private final Map<CachedTitle, Instant> lastSeen = new LinkedHashMap<>();

  /** Editions that are still being viewed, though their origin has moved or gone. */
  private final Set<CachedTitle> orphans = Collections.newSetFromMap(new WeakHashMap<>());

  Titles(Cast cast) {
    this.cast = cast;
    freshness = new Freshness(cast.clock);
  }

  /** For reading only. */
  public CacheIndex index() {
    return cast.index;
  }

  /** Takes in a title from the table, at start. */
  public CachedTitle restore(Title title) {
    CachedTitle cached = cast.index.add(title);
    lastSeen.put(cached, cast.clock.instant());
    return cached;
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
            .filter(owner -> !Neighbour.isMember(peer) && !source.upstream().isLibrary())
            .map(owner -> Links.through(owner, name.origin()))
            .orElse(source.upstream());
    CachedTitle known = cast.index.named(name);
    Dialect dialect = source.upstream().dialect();
    if (known == null || known.bytes() == 0 || source.upstream().isLibrary()) {
      return live(name)
          .filter(
              live ->
                  dialect.tokenParameters().isEmpty()
                      && cast.fills.of(live).stream().anyMatch(RunningFill::isRunning))
          .<Lookup>map(live -> new Lookup.Known(live.title()))
          .orElse(new Lookup.Ask(upstream));
    }
    return freshness.isStale(known, dialect)
        ? new Lookup.Ask(upstream, known.title(), freshness.proof(known, dialect))
        : new Lookup.Known(known.title());
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    if (!cast.links.source(name.origin()).upstream().url().equals(upstream.url())
        && cast.neighbours.all().stream()
            .noneMatch(
                peer -> peer.isMember() && Links.through(peer, name.origin()).equals(upstream))) {
      throw new Refusal(503, "the origin " + name.origin() + " has just been given another URL");
    }
    CachedTitle known = cast.index.named(name);
    if (known != null
        && known.title().description().equals(description)
        && !known.title().description().validity().contradicts(description.validity())) {
      seen(known);
      revalidate(known, description.validity());
      return known.title();
    }
    if (known != null) {
      forget(known, Cause.CHANGED, "the title has changed at its origin");
    }
    Title title = new Title(name, UUID.randomUUID(), description);
    if (description.duration() != null) {
      CachedTitle added = restore(title);
      freshness.confirmed(added);
      cast.effects.changes().add(new CacheChange(added.id(), null));
    }
    return title;
  }

  /** Drops a title that its origin no longer has as it is cached. */
  public void outdated(Title title, String cause) {
    CachedTitle known = cast.index.ofEdition(title.edition());
    if (known != null) {
      forget(known, Cause.CHANGED, cause);
    }
  }

  /** What a viewing of a title shares with the others; null if the title has changed. */
  @Nullable CachedTitle toWatch(Title title) {
    return title.description().duration() != null
        ? cast.index.ofEdition(title.edition())
        : live(title.name())
            .filter(live -> live.title().description().equals(title.description()))
            .orElseGet(() -> new CachedTitle(title));
  }

  private Optional<CachedTitle> live(TitleName name) {
    return cast.audience.live(name).filter(title -> !isOrphan(title));
  }

  /** The table is spared a lifetime that only counts down, since a start checks those anyway. */
  private void revalidate(CachedTitle title, Validity stated) {
    Validity before = title.title().description().validity();
    Validity now =
        stated.validator().isEmpty()
            ? new Validity(before.validator(), stated.lifetime(), stated.growing())
            : stated;
    title.revalidate(now);
    freshness.confirmed(title);
    if (!now.validator().equals(before.validator())
        || now.growing() != before.growing()
        || (now.lifetime() == null) != (before.lifetime() == null)) {
      cast.effects.changes().add(new CacheChange(title.id(), 0));
    }
  }

  /**
   * Drops what is on disk of a title, pinned or not. Peers' copies count again once they match the
   * origin's.
   */
  public void purge(CachedTitle title) {
    purge(title, Cause.PURGED);
  }

  void purge(CachedTitle title, Cause why) {
    empty(title, why);
    cast.relations.doubt(title);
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
    cast.popularity.expect(title);
    cast.changed(title);
    cast.preloads.restore(title, until, offPeak, Preload.State.WAITING, "");
    cast.preloads.pursue(title);
  }

  public Preloads preloads() {
    return cast.preloads;
  }

  public List<Standing.Layer> popularity(CachedTitle title) {
    Interest interest = cast.popularity.of(title);
    LayerWeights weights = Cast.weights(cast.policy());
    Measure chosen = Measure.named(cast.policy().popularity(), weights);
    int locked = cast.lockedLayers(title);
    return IntStream.range(0, title.layers())
        .mapToObj(
            layer ->
                new Standing.Layer(
                    layer,
                    chosen.of(interest, layer),
                    Measure.weightedHit().of(interest, layer),
                    Measure.layerWeighted(weights).of(interest, layer),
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
    List.copyOf(cast.index.titles(origin))
        .forEach(
            title ->
                forget(title, Cause.MOVED, "its origin has been removed or given another URL"));
  }

  boolean isOrphan(CachedTitle title) {
    return orphans.contains(title);
  }

  /** Looks at the longest unseen titles, so that those which count for nothing do not pile up. */
  void sweep() {
    Instant before = cast.clock.instant().minus(MEMORY);
    for (CachedTitle old :
        lastSeen.entrySet().stream()
            .takeWhile(seen -> seen.getValue().isBefore(before))
            .limit(SWEPT)
            .map(Map.Entry::getKey)
            .toList()) {
      boolean needed =
          old.bytes() > 0
              || cast.popularity.isCurrent(old)
              || cast.isExempt(old)
              || !cast.audience.of(old).isEmpty()
              || !cast.fills.of(old).isEmpty();
      if (needed) {
        seen(old);
      } else {
        cast.preloads.cancel(old.id());
        forget(old, Cause.SPACE, "");
      }
    }
  }

  /**
   * @param cause what its open preload, if it has one, fails with
   */
  void forget(CachedTitle title, Cause why, String cause) {
    empty(title, why);
    if (!cause.isEmpty() && title.shape().isMeasured()) {
      cast.relations.doubt(title);
    }
    cast.preloads.titleGone(title, cause);
    cast.popularity.forget(title);
    cast.index.remove(title);
    lastSeen.remove(title);
    freshness.forget(title);
    cast.effects.changes().add(new CacheChange(title.id(), null));
    cast.effects.standings().add(title.id());
  }

  private void seen(CachedTitle title) {
    lastSeen.remove(title);
    lastSeen.put(title, cast.clock.instant());
  }

  private void empty(CachedTitle title, Cause why) {
    cast.shelf.purge(title, why);
    cast.repairs.forget(title);
    cast.cooperation.emptied(title);
  }
}
