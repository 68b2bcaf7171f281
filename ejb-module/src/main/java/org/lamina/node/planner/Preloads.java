package org.lamina.node.planner;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Hours;

/**
 * The administrator's orders to fetch titles ahead of any viewer, worked off in the order given.
 */
public final class Preloads {
  /** Fills in a row that may run their course and store nothing. */
  private static final int MAX_FRUITLESS = 3;

  /** A title's start can be denser than the rest, so its size is believed only by this margin. */
  private static final double SURELY = 1.5;

  private static final String NO_ROOM = "the cache has no room for it";
  private static final Duration RETRY = Duration.ofSeconds(15);

  private static final class Order {
    final CachedTitle title;
    final MediaTime until;
    final boolean offPeak;
    Preload.State state;
    String cause;
    @Nullable RunningFill fill;
    Instant notBefore = Instant.MIN;
    int fruitless;

    Order(CachedTitle title, MediaTime until, boolean offPeak, Preload.State state, String cause) {
      this.title = title;
      this.until = until;
      this.offPeak = offPeak;
      this.state = state;
      this.cause = cause;
    }
  }

  private final FillBoard fills;
  private final Scheduler scheduler;
  private final CacheIndex index;
  private final PeerPrefetches peers;
  private final Effects effects;
  private final Clock clock;
  private final Supplier<Policy> policy;
  private final Consumer<CachedTitle> openedOrClosed;
  private final ToLongFunction<CachedTitle> room;
  private final Map<UUID, Order> all = new LinkedHashMap<>();
  private final Map<CachedTitle, Order> open = new LinkedHashMap<>();

  Preloads(
      FillBoard fills,
      Scheduler scheduler,
      PeerPrefetches peers,
      Effects effects,
      Clock clock,
      Supplier<Policy> policy,
      Consumer<CachedTitle> openedOrClosed,
      ToLongFunction<CachedTitle> room,
      CacheIndex index) {
    this.index = index;
    this.room = room;
    this.peers = peers;
    this.fills = fills;
    this.scheduler = scheduler;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
    this.openedOrClosed = openedOrClosed;
  }

  /** Takes in an order as it stood, in place of any other for the title. */
  public void restore(
      CachedTitle title, MediaTime until, boolean offPeak, Preload.State state, String cause) {
    cancel(title.id());
    boolean over = state == Preload.State.DONE || state == Preload.State.FAILED;
    Order order =
        new Order(
            title,
            Collections.min(List.of(until, title.duration())),
            offPeak,
            over ? state : Preload.State.WAITING,
            cause);
    all.put(title.id(), order);
    if (!over) {
      open.put(title, order);
      openedOrClosed.accept(title);
    }
  }

  /** Withdraws an order, and says whether there was one. What it has fetched stays. */
  public boolean cancel(UUID title) {
    Order order = all.remove(title);
    if (order != null) {
      close(order);
    }
    return order != null;
  }

  public Optional<Preload> get(UUID title) {
    return Optional.ofNullable(all.get(title)).map(this::view);
  }

  /** In the order given. */
  public Page<Preload> list(int offset, int limit) {
    return new Page<>(
        all.values().stream().skip(offset).limit(limit).map(this::view).toList(), all.size());
  }

  /** Whether a title has an order that is not over. It is not evicted meanwhile. */
  boolean isOpen(CachedTitle title) {
    return open.containsKey(title);
  }

  void tick() {
    List.copyOf(open.values()).forEach(this::pursue);
  }

  void pursue(CachedTitle title) {
    Optional.ofNullable(open.get(title)).ifPresent(this::pursue);
  }

  /** A block of the title could not be stored. */
  void refused(CachedTitle title) {
    titleGone(title, NO_ROOM);
  }

  void fillEnded(RunningFill fill, FillOutcome outcome) {
    Order order = open.get(fill.title);
    if (order == null || !fill.equals(order.fill)) {
      return;
    }
    order.fill = null;
    order.fruitless =
        fill.stored
            ? 0
            : order.fruitless
                + (outcome.kind() == FillOutcome.Kind.DONE && (fill.blocks > 1 || !fill.stopping)
                    ? 1
                    : 0);
    if (fill.refused) {
      finish(order, Preload.State.FAILED, NO_ROOM);
    } else if (order.fruitless == MAX_FRUITLESS) {
      finish(
          order,
          Preload.State.FAILED,
          "the origin's blocks come damaged, or cannot be placed on the timeline");
    } else if (outcome.kind() == FillOutcome.Kind.IN_DOUBT) {
      order.notBefore = clock.instant().plusSeconds(1);
    } else if (outcome.kind() == FillOutcome.Kind.FAILED) {
      order.notBefore = clock.instant().plus(RETRY);
      await(order, outcome.cause());
    } else {
      pursue(order);
    }
  }

  /** The title is gone from the index. */
  void titleGone(CachedTitle title, String cause) {
    Order order = open.get(title);
    if (order != null) {
      finish(order, Preload.State.FAILED, cause);
    }
  }

  /** An order that cannot fit ends at once, before it has pushed everything else out. */
  private void pursue(Order order) {
    long likely = Math.round(order.title.shape().likelyBytesPerSecond() * order.until.seconds());
    if (likely > 0 && likely > SURELY * room.applyAsLong(order.title)) {
      finish(
          order,
          Preload.State.FAILED,
          "it takes about "
              + likely
              + " bytes, and the cache has room for "
              + room.applyAsLong(order.title));
      return;
    }
    boolean inHours =
        !order.offPeak
            || Hours.parse(policy.get().offPeak()).orElseThrow().contains(LocalTime.now(clock));
    if (order.fill != null) {
      if (!inHours) {
        fills.stop(order.fill);
      } else {
        fromPeers(order, SlotGrid.slot(order.fill.front().micros()));
      }
      return;
    }
    Optional<Landmark> from = firstLeft(order.title, order.until, new Share());
    if (from.isEmpty()) {
      finish(order, Preload.State.DONE, "");
    } else if (!inHours) {
      await(order, "the off-peak hours are " + policy.get().offPeak());
    } else {
      Optional<Landmark> left = firstLeft(order.title, order.until, fromPeers(order, 0));
      if (left.isEmpty()) {
        order.state = Preload.State.RUNNING;
        order.cause = "";
      } else if (!clock.instant().isBefore(order.notBefore)) {
        fetch(order, left.get());
      }
    }
  }

  private Share fromPeers(Order order, int from) {
    return peers.share(
        order.title, null, List.of(new Gap(0, from, SlotGrid.slot(order.until.micros()) + 1)));
  }

  private static Optional<Landmark> firstLeft(CachedTitle title, MediaTime until, Share share) {
    return share
        .firstLeft(title, 0, SlotGrid.slot(until.micros()) + 1, CachedTitle.MAX_LAYERS)
        .filter(start -> start.time().plus(MediaTime.TOLERANCE).isBefore(until));
  }

  private void fetch(Order order, Landmark from) {
    FillRequest errand =
        new FillRequest(
            FillRequest.Purpose.BACKGROUND,
            order.title,
            from,
            CachedTitle.MAX_LAYERS,
            order.until.minus(MediaTime.TOLERANCE));
    Optional<String> obstacle = scheduler.obstacle(errand);
    if (obstacle.isPresent()) {
      await(order, obstacle.get());
    } else {
      order.fill = scheduler.startIfFree(errand).orElse(null);
      order.state = Preload.State.RUNNING;
      order.cause = "";
    }
  }

  private static void await(Order order, String cause) {
    order.state = Preload.State.WAITING;
    order.cause = cause;
  }

  private void finish(Order order, Preload.State state, String cause) {
    order.state = state;
    order.cause = cause;
    effects.standings().add(order.title.id());
    close(order);
  }

  private void close(Order order) {
    if (order.fill != null) {
      fills.stop(order.fill);
    }
    if (open.remove(order.title, order)) {
      openedOrClosed.accept(order.title);
    }
  }

  /** Once an order has ended, its state is that of the title's present edition on disk. */
  private Preload view(Order order) {
    if (isOpen(order.title)) {
      return view(order, order.title, order.until, order.state, order.cause);
    }
    CachedTitle present = index.withId(order.title.id());
    CachedTitle title = present == null ? order.title : present;
    MediaTime until =
        order.until.isBefore(order.title.duration())
            ? Collections.min(List.of(order.until, title.duration()))
            : title.duration();
    if (present != null
        && present.bytes() > 0
        && firstLeft(present, until, new Share()).isEmpty()) {
      return view(order, title, until, Preload.State.DONE, "");
    }
    if (order.state == Preload.State.FAILED) {
      return view(order, title, until, order.state, order.cause);
    }
    return view(
        order,
        title,
        until,
        Preload.State.INCOMPLETE,
        order.title.equals(present)
            ? "since it was fetched, footage has been purged or evicted, or the title has grown"
            : "since it was fetched, the title or its origin has changed or gone");
  }

  private static Preload view(
      Order order, CachedTitle title, MediaTime until, Preload.State state, String cause) {
    return new Preload(
        title.id(),
        title.name(),
        until,
        order.offPeak,
        state,
        new Coverage(title).share(until),
        cause);
  }
}
