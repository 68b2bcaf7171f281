package org.lamina.node.planner.peer;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.PeerOrder;
import org.lamina.node.planner.viewing.ActiveViewings;

/** The blocks that peers have been asked for, from the order until they are on disk or played. */
public final class RunningFetches {
  /**
   * The heap that blocks may take before they are written; twice as much if viewers wait for them.
   */
  private static final long MEMORY_BYTES = 64 << 20;

  private final FillRoutes routes;
  private final Links links;
  private final RunningFills fills;
  private final ActiveViewings viewings;
  private final Effects effects;
  private final Map<Long, RunningFetch> byId = new LinkedHashMap<>();
  private final Map<CachedTitle, Set<RunningFetch>> byTitle = new HashMap<>();
  private long bytes;

  public RunningFetches(
      FillRoutes routes,
      Links links,
      RunningFills fills,
      ActiveViewings viewings,
      Effects effects) {
    this.routes = routes;
    this.links = links;
    this.fills = fills;
    this.viewings = viewings;
    this.effects = effects;
  }

  public Optional<RunningFetch> get(long id) {
    return Optional.ofNullable(byId.get(id));
  }

  public Set<CachedTitle> titles() {
    return byTitle.keySet();
  }

  public Set<RunningFetch> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  public Optional<RunningFetch> in(CachedTitle title, int slot) {
    return of(title).stream().filter(fetch -> fetch.covers(slot)).findFirst();
  }

  public boolean hasRoom(boolean miss) {
    return bytes < (miss ? 2 : 1) * MEMORY_BYTES;
  }

  /** The bytes that a peer has to send before those of an order of some urgency. */
  public long bytesAhead(PeerState peer, boolean miss, Instant due, @Nullable RunningFetch own) {
    return byId.values().stream()
        .filter(
            other -> other.peer().equals(peer) && !other.equals(own) && other.precedes(miss, due))
        .mapToLong(RunningFetch::bytes)
        .sum();
  }

  /**
   * Orders a block in place of any other order for it. What the same peer has sent of it is kept.
   */
  public RunningFetch order(FetchPlan plan) {
    PeerState peer = plan.peer();
    CachedTitle title = plan.title();
    Block block = plan.block();
    int layers = plan.layers();
    RunningFetch earlier = in(title, block.number()).orElse(null);
    long id;
    if (earlier != null
        && earlier.peer().equals(peer)
        && !earlier.hasArrived()
        && earlier.block().equals(block)) {
      if (earlier.layers() == layers && (earlier.order().miss() || !plan.miss())) {
        return earlier;
      }
      remove(earlier);
      id = earlier.order().id();
    } else {
      Optional.ofNullable(earlier).ifPresent(this::release);
      id = fills.nextId();
    }
    CachedBlock held = title.timeline().block(block.number());
    int from = held == null ? 0 : Math.min(layers, held.playableLayers());
    Long budget = budget(peer, title);
    var order =
        new PeerFetch(id, title.title(), block, from, layers, plan.miss(), plan.due(), budget);
    RunningFetch fetch = new RunningFetch(peer, title, order);
    byId.put(id, fetch);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(fetch);
    bytes += fetch.bytes();
    effects.orders().add(new PeerOrder.Fetch(peer.name(), order));
    return fetch;
  }

  public void release(RunningFetch fetch) {
    if (byId.containsKey(fetch.order().id())) {
      remove(fetch);
      releaseUnknown(fetch.peer().name(), fetch.order().id());
    }
  }

  /** Has the adapter let go of a fetch that the planner does not follow any more. */
  public void releaseUnknown(String peer, long id) {
    effects.orders().add(new PeerOrder.Release(peer, id));
  }

  public void releaseAll(Predicate<RunningFetch> which) {
    byId.values().stream().filter(which).toList().forEach(this::release);
  }

  /**
   * Withdraws the fetches of a title that are on disk, or that no viewing is coming to any more.
   */
  public void sweep(CachedTitle title) {
    of(title).stream().filter(fetch -> !isWanted(fetch)).toList().forEach(this::release);
  }

  /**
   * The most that a peer may send, in bit/s; null for no limit. A parent's bytes cross the origin's
   * link, beside its fills.
   */
  @Nullable Long budget(PeerState peer, CachedTitle title) {
    Long own = peer.peer().bitsPerSecond();
    if (routes.nameAtParent(peer, title).isEmpty()) {
      return own;
    }
    LinkLimits limits = links.limits(title);
    if (!limits.hasBudget()) {
      return own;
    }
    long left = Math.round(Math.max(limits.budget() / 20, limits.budget() - fills.rateOn(limits)));
    return own == null ? left : Math.min(own, left);
  }

  private boolean isWanted(RunningFetch fetch) {
    Block block = fetch.block();
    CachedBlock held = fetch.title().timeline().block(block.number());
    if (held != null && held.hasLayers(fetch.layers())) {
      return false;
    }
    int reach = 1 + 2 * fills.prefetchSlots(fetch.title());
    return (fetch.isBackground() && !fetch.hasArrived())
        || viewings.of(fetch.title()).stream()
            .anyMatch(
                viewing ->
                    (viewing.nextSlot() - 1 < PeerOffers.slotAfter(block)
                            && block.number() <= viewing.nextSlot() + reach)
                        || (!fetch.hasArrived()
                            && !viewing.awaitsAnswer()
                            && viewing.isPrefetching(block.start().time())));
  }

  private void remove(RunningFetch fetch) {
    byId.remove(fetch.order().id());
    byTitle.computeIfPresent(
        fetch.title(), (same, all) -> all.remove(fetch) && all.isEmpty() ? null : all);
    bytes -= fetch.bytes();
    if (!fetch.hasArrived() && bytesAhead(fetch.peer(), false, Instant.MAX, null) == 0) {
      fetch.peer().blockEnded();
    }
  }
}
