package org.lamina.node.planner;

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
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;

/** The blocks that peers have been asked for, from the order until they are on disk or played. */
final class Transfers {
  /**
   * The heap that blocks may take before they are written; twice as much if viewers wait for them.
   */
  private static final long MEMORY_BYTES = 64 << 20;

  private final Cast cast;
  private final Map<Long, Transfer> byId = new LinkedHashMap<>();
  private final Map<CachedTitle, Set<Transfer>> byTitle = new HashMap<>();
  private long bytes;

  Transfers(Cast cast) {
    this.cast = cast;
  }

  Optional<Transfer> get(long id) {
    return Optional.ofNullable(byId.get(id));
  }

  Set<Transfer> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  Optional<Transfer> in(CachedTitle title, int slot) {
    return of(title).stream().filter(transfer -> transfer.covers(slot)).findFirst();
  }

  boolean hasRoom(boolean miss) {
    return bytes < (miss ? 2 : 1) * MEMORY_BYTES;
  }

  /** The bytes that a peer has to send before those of an order, less what has come of them. */
  long ahead(PeerState peer, boolean miss, Instant due, @Nullable Transfer own) {
    return byId.values().stream()
        .filter(other -> other.peer.equals(peer) && !other.equals(own) && other.precedes(miss, due))
        .mapToLong(Transfer::bytes)
        .sum();
  }

  /** In place of any other order for the block. What the same peer has sent of it is kept. */
  Transfer order(
      PeerState peer, CachedTitle title, Block block, int layers, boolean miss, Instant due) {
    Transfer earlier = in(title, block.id().number()).orElse(null);
    boolean goesOn =
        earlier != null
            && earlier.peer.equals(peer)
            && !earlier.arrived
            && earlier.block().equals(block);
    if (earlier != null
        && goesOn
        && earlier.layers() == layers
        && (earlier.fetch.miss() || !miss)) {
      return earlier;
    }
    if (earlier != null && goesOn) {
      remove(earlier);
    } else if (earlier != null) {
      release(earlier);
    }
    CachedBlock held = title.block(block.id().number());
    PeerFetch fetch =
        new PeerFetch(
            earlier != null && goesOn ? earlier.fetch.id() : cast.fills.nextId(),
            title.title(),
            block,
            held == null ? 0 : Math.min(layers, held.playableLayers()),
            layers,
            miss,
            due,
            budget(peer, title));
    Transfer transfer = new Transfer(peer, title, fetch);
    byId.put(fetch.id(), transfer);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(transfer);
    bytes += transfer.bytes();
    cast.effects.orders().add(new PeerOrder.Take(peer.name(), fetch));
    return transfer;
  }

  /** The most that a peer may send. A parent's bytes cross the origin's link, beside its fills. */
  @Nullable Long budget(PeerState peer, CachedTitle title) {
    Long own = peer.peer().bitsPerSecond();
    if (cast.relations.nameAtParent(peer, title).isEmpty()) {
      return own;
    }
    Limits limits = cast.links.limits(title);
    if (!limits.hasBudget()) {
      return own;
    }
    long left =
        Math.round(Math.max(limits.budget() / 20, limits.budget() - cast.budgets.video(limits)));
    return own == null ? left : Math.min(own, left);
  }

  void release(Transfer transfer) {
    if (byId.containsKey(transfer.fetch.id())) {
      remove(transfer);
      cast.effects.orders().add(new PeerOrder.Release(transfer.peer.name(), transfer.fetch.id()));
    }
  }

  void releaseAll(Predicate<Transfer> which) {
    byId.values().stream().filter(which).toList().forEach(this::release);
  }

  /**
   * Withdraws what no viewing of a title is coming to any more: a new prefetch replaces the old.
   */
  void sweep(CachedTitle title) {
    of(title).stream().filter(transfer -> !isWanted(transfer)).toList().forEach(this::release);
  }

  private boolean isWanted(Transfer transfer) {
    Block block = transfer.block();
    CachedBlock held = transfer.title.block(block.id().number());
    if (held != null && held.hasLayers(transfer.layers())) {
      return false;
    }
    int reach = 1 + 2 * cast.prefetcher.window(transfer.title);
    return (transfer.background && !transfer.arrived)
        || cast.audience.of(transfer.title).stream()
            .anyMatch(
                watcher ->
                    (watcher.nextSlot() - 1 < Offers.slotAfter(block)
                            && block.id().number() <= watcher.nextSlot() + reach)
                        || (!transfer.arrived
                            && watcher.awaited == null
                            && watcher.hasRequested(block.start().time())));
  }

  private void remove(Transfer transfer) {
    byId.remove(transfer.fetch.id());
    byTitle.computeIfPresent(
        transfer.title, (same, all) -> all.remove(transfer) && all.isEmpty() ? null : all);
    bytes -= transfer.bytes();
    if (!transfer.arrived && ahead(transfer.peer, false, Instant.MAX, null) == 0) {
      transfer.peer.blockEnded();
    }
  }
}
