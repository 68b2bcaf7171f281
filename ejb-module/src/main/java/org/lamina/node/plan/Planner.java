package org.lamina.node.plan;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.lamina.node.index.CacheIndex;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.view.CacheChange;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.FillOutcome;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Lookup;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.SegmentId;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Want;

/** The one way into the decisions. After each call, {@link #effects} says what is to be done. */
public final class Planner {
  private static final Logger LOG = Logger.getLogger(Planner.class.getName());

  /** How long a title with nothing on disk is remembered after its last use. */
  private static final Duration MEMORY = Duration.ofHours(1);

  private final CacheIndex index = new CacheIndex();
  private final Effects effects = Effects.none();
  private final Audience audience = new Audience();
  private final Map<CachedTitle, Instant> lastUsed = new LinkedHashMap<>();

  /** Editions that are still being viewed, though their origin has moved or gone. */
  private final Set<CachedTitle> orphans = Collections.newSetFromMap(new WeakHashMap<>());

  private final Function<String, Optional<Source>> sources;
  private final InstantSource clock;
  private final FillBoard fills;
  private final Provisioner provisioner;
  private final Shelf shelf;
  private long originBytes;

  public Planner(
      Supplier<Rules> rules, Function<String, Optional<Source>> sources, InstantSource clock) {
    this.sources = sources;
    this.clock = clock;
    fills = new FillBoard(sources, audience, effects, clock);
    provisioner = new Provisioner(audience, fills, rules);
    shelf = new Shelf(index, audience, effects, rules);
  }

  /** For reading only. */
  public CacheIndex index() {
    return index;
  }

  /** Media bytes that ended fills took from origins. */
  public long originBytes() {
    return originBytes;
  }

  public Effects effects() {
    return effects.drain();
  }

  /** Takes in a title from the table, at start. */
  public CachedTitle restore(Title title) {
    CachedTitle cached = index.add(title);
    used(cached);
    return cached;
  }

  /** Takes in a segment found on disk, at start, unless it contradicts those before it. */
  public boolean restore(CachedTitle title, Block block, int layer) {
    boolean fits = title.fits(block);
    if (fits) {
      shelf.hold(title, block, layer);
    }
    return fits;
  }

  /** A title with anything on disk is answered for without its origin. */
  public Lookup lookUp(TitleName name) throws Refusal {
    Source source = source(name);
    CachedTitle known = index.named(name);
    return known != null && known.bytes() > 0
        ? new Lookup.Known(known.title())
        : new Lookup.Ask(source.upstream());
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    if (!source(name).upstream().url().equals(upstream.url())) {
      throw new Refusal(503, "the origin " + name.origin() + " has just been given another URL");
    }
    CachedTitle known = index.named(name);
    if (known != null && known.title().description().equals(description)) {
      used(known);
      return known.title();
    }
    if (known != null) {
      forget(known);
    }
    Title title = new Title(name, UUID.randomUUID(), description);
    if (description.duration() != null) {
      effects.changes().add(new CacheChange(restore(title).id(), null));
    }
    return title;
  }

  public void viewingStarted(UUID viewing, Title title) throws Refusal {
    CachedTitle cached =
        title.description().duration() == null
            ? new CachedTitle(title)
            : index.ofEdition(title.edition());
    if (cached == null) {
      throw new Refusal(410, "the title has changed since it was described");
    }
    cached.countViewing();
    audience.join(viewing, cached);
  }

  public Supply supply(Want want) throws Refusal {
    Watcher watcher = audience.get(want.viewing());
    if (orphans.contains(watcher.title)) {
      throw new Refusal(
          410,
          "the origin " + watcher.title.name().origin() + " has been removed or given another URL");
    }
    fills.expire();
    Supply supply = provisioner.supply(watcher, want);
    if (supply instanceof Supply.Stored stored) {
      shelf.played(requireNonNull(watcher.title.block(stored.block().id().number())));
    }
    provisioner.fetchAhead(watcher, want.from().time());
    return supply;
  }

  public void viewingEnded(UUID viewing) {
    Watcher watcher = audience.leave(viewing);
    if (watcher != null) {
      provisioner.left(watcher.fill);
    }
  }

  public void fillReached(long id, Landmark blockStart) {
    RunningFill fill = fills.get(id);
    if (fill != null) {
      provisioner.reached(fill, blockStart);
    }
  }

  /** The layers of a filled block to write. If there are any, {@link #written} must follow. */
  public List<Integer> admit(long id, Block block) {
    RunningFill fill = fills.get(id);
    if (fill == null || !index.contains(fill.title)) {
      return List.of();
    }
    if (!fill.title.fits(block)) {
      LOG.warning(
          () ->
              "title "
                  + fill.title.id()
                  + " is emptied: at "
                  + block.start().time()
                  + " s the origin now has other footage than the cache");
      purge(fill.title);
    }
    List<Integer> layers = shelf.reserve(fill.title, block);
    if (!fill.offered && !layers.isEmpty()) {
      provisioner.fetchLeadIn(fill);
    }
    fill.offered = true;
    return layers;
  }

  /** The title may have gone or changed while the files were written; then they go too. */
  public void written(Block block, List<Integer> layers, boolean succeeded) {
    shelf.unreserve(block);
    CachedTitle title = index.ofEdition(block.id().edition());
    if (succeeded && title != null && title.fits(block)) {
      layers.forEach(layer -> shelf.hold(title, block, layer));
      effects.changes().add(new CacheChange(title.id(), block.id().number()));
      shelf.shrink();
    } else {
      layers.forEach(layer -> effects.drops().add(block.segment(layer)));
    }
  }

  public void fillEnded(long id, FillOutcome outcome) {
    RunningFill fill = fills.get(id);
    originBytes += outcome.bytes();
    if (fill == null) {
      return;
    }
    fills.ended(fill, outcome.kind() != FillOutcome.Kind.DONE);
    if (outcome.kind() == FillOutcome.Kind.CHANGED && index.contains(fill.title)) {
      LOG.warning(() -> "title " + fill.title.id() + " is dropped: " + outcome.cause());
      forget(fill.title);
    } else if (outcome.kind() == FillOutcome.Kind.DONE && !fill.stopping && !fill.offered) {
      provisioner.fetchLeadIn(fill);
    }
  }

  public void segmentUnreadable(SegmentId segment) {
    CachedTitle title = index.ofEdition(segment.block().edition());
    CachedBlock block = title == null ? null : title.block(segment.block().number());
    if (block != null && block.holds(segment.layer())) {
      shelf.drop(block, segment.layer());
    }
  }

  /** Drops what is on disk of a title. */
  public void purge(CachedTitle title) {
    List.copyOf(title.blocks()).forEach(shelf::drop);
  }

  /** Another server may have other footage under the same paths, so nothing is carried over. */
  public void originMoved(String origin) {
    List.copyOf(fills.at(origin)).forEach(fills::stop);
    orphans.addAll(audience.titlesOf(origin));
    List.copyOf(index.titles(origin)).forEach(this::forget);
  }

  /** Brings the disk within a limit that may have been lowered. */
  public void rulesChanged() {
    shelf.shrink();
  }

  private Source source(TitleName name) throws Refusal {
    return sources
        .apply(name.origin())
        .orElseThrow(() -> new Refusal(404, "the origin " + name.origin() + " is not registered"));
  }

  /** Also looks at the longest unused titles, so that those which hold nothing do not pile up. */
  private void used(CachedTitle title) {
    Instant now = clock.instant();
    lastUsed.remove(title);
    lastUsed.put(title, now);
    List<CachedTitle> stale =
        lastUsed.entrySet().stream()
            .takeWhile(use -> use.getValue().plus(MEMORY).isBefore(now))
            .limit(8)
            .map(Map.Entry::getKey)
            .toList();
    for (CachedTitle old : stale) {
      lastUsed.remove(old);
      if (old.bytes() == 0 && audience.of(old).isEmpty() && fills.of(old).isEmpty()) {
        forget(old);
      } else {
        lastUsed.put(old, now);
      }
    }
  }

  private void forget(CachedTitle title) {
    purge(title);
    index.remove(title);
    lastUsed.remove(title);
    effects.changes().add(new CacheChange(title.id(), null));
  }
}
