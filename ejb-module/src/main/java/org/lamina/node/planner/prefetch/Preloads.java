package org.lamina.node.planner.prefetch;

import static org.lamina.node.planner.catalog.CachedTitle.MAX_LAYERS;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.Preload.State;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Hours;

/**
 * The administrator's orders to fetch windows of titles ahead of any viewer, worked off in the
 * order given.
 */
public final class Preloads {
  /** Fills in a row that may run their course and store nothing. */
  private static final int MAX_FRUITLESS = 3;

  /** A title's start can be denser than the rest, so its size is believed only by this margin. */
  private static final double SIZE_MARGIN = 1.5;

  private static final String NO_ROOM = "the cache has no room for it";
  private static final Duration RETRY = Duration.ofSeconds(15);

  private static final class Order {
    final CachedTitle title;
    final Window window;
    final boolean offPeak;
    State state;
    String cause;
    @Nullable RunningFill fill;
    Instant notBefore = Instant.MIN;
    int fruitless;

    Order(CachedTitle title, Window window, boolean offPeak, State state, String cause) {
      this.title = title;
      this.window = window;
      this.offPeak = offPeak;
      this.state = state;
      this.cause = cause;
    }

    void enter(State next, String why) {
      state = next;
      cause = why;
    }

    /** The same part of a title that may have another length: all of it, if all was ordered. */
    Window windowIn(CachedTitle other, Window wholeThen) {
      return window.equals(wholeThen) ? other.window() : other.window().upTo(window.to());
    }
  }

  private final CacheIndex index;
  private final RunningFills fills;
  private final Evictor evictor;
  private final FillScheduler scheduler;
  private final PeerPrefetches peers;
  private final Effects effects;
  private final Clock clock;
  private final Supplier<Policy> policy;
  private final Map<UUID, Order> all = new LinkedHashMap<>();
  private final Map<CachedTitle, Order> open = new LinkedHashMap<>();

  public Preloads(
      CacheIndex index,
      RunningFills fills,
      Evictor evictor,
      FillScheduler scheduler,
      PeerPrefetches peers,
      Effects effects,
      Clock clock,
      Supplier<Policy> policy) {
    this.index = index;
    this.fills = fills;
    this.evictor = evictor;
    this.scheduler = scheduler;
    this.peers = peers;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
  }

  /** Takes in an order for a title's start as it stood, in place of any other for the title. */
  public void restore(
      CachedTitle title, MediaTime until, boolean offPeak, State state, String cause) {
    cancel(title.id());
    boolean over = state == State.DONE || state == State.FAILED;
    Order order =
        new Order(title, title.window().upTo(until), offPeak, over ? state : State.WAITING, cause);
    all.put(title.id(), order);
    if (!over) {
      open.put(title, order);
      evictor.setPreloading(title, true);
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
    return Optional.ofNullable(all.get(title)).map(this::snapshot);
  }

  /** The ids of the titles that have an order, in the order given. */
  public List<UUID> titles() {
    return List.copyOf(all.keySet());
  }

  public void tick() {
    List.copyOf(open.values()).forEach(this::pursue);
  }

  /** Takes the next step for a title's order, if that is open. */
  public void pursue(CachedTitle title) {
    Optional.ofNullable(open.get(title)).ifPresent(this::pursue);
  }

  /** A recording has gained footage, so its order starts again. */
  public void titleGrew(CachedTitle title, Window before) {
    Order order = all.get(title.id());
    if (order != null) {
      restore(title, order.windowIn(title, before).to(), order.offPeak, State.WAITING, "");
    }
  }

  /** A block of the title could not be stored. */
  public void noRoom(CachedTitle title) {
    fail(title, NO_ROOM);
  }

  /** Ends a title's order, if that is open. */
  public void fail(CachedTitle title, String cause) {
    Optional.ofNullable(open.get(title)).ifPresent(order -> finish(order, State.FAILED, cause));
  }

  public void fillEnded(RunningFill fill, FillOutcome outcome) {
    Order order = open.get(fill.title());
    if (order == null || !fill.equals(order.fill)) {
      return;
    }
    order.fill = null;
    boolean ranItsCourse =
        outcome.kind() == FillOutcome.Kind.DONE && (fill.blocks() > 1 || !fill.wasStopped());
    order.fruitless = fill.hasStored() ? 0 : order.fruitless + (ranItsCourse ? 1 : 0);
    if (fill.wasRefused()) {
      finish(order, State.FAILED, NO_ROOM);
    } else if (order.fruitless == MAX_FRUITLESS) {
      finish(
          order,
          State.FAILED,
          "the origin's blocks come damaged, or cannot be placed on the timeline");
    } else if (outcome.kind() == FillOutcome.Kind.IN_DOUBT) {
      order.notBefore = clock.instant().plusSeconds(1);
    } else if (outcome.kind() == FillOutcome.Kind.FAILED) {
      order.notBefore = clock.instant().plus(RETRY);
      order.enter(State.WAITING, outcome.cause());
    } else {
      pursue(order);
    }
  }

  /** An order that cannot fit ends at once, before it has pushed everything else out. */
  private void pursue(Order order) {
    long likely =
        Math.round(order.title.averages().likelyBytesPerSecond() * order.window.length().seconds());
    long room = likely > 0 ? evictor.roomFor(order.title) : 0;
    if (likely > SIZE_MARGIN * room) {
      String cause = "it takes about " + likely + " bytes, and the cache has room for " + room;
      finish(order, State.FAILED, cause);
      return;
    }
    boolean inHours =
        !order.offPeak
            || Hours.parse(policy.get().offPeak()).orElseThrow().contains(LocalTime.now(clock));
    if (order.fill != null) {
      if (inHours) {
        orderFromPeers(order, order.fill.frontSlot());
      } else {
        fills.stop(order.fill);
      }
    } else if (isOnDisk(order.title, order.window)) {
      finish(order, State.DONE, "");
    } else if (!inHours) {
      order.enter(State.WAITING, "the off-peak hours are " + policy.get().offPeak());
    } else {
      Optional<Landmark> left =
          firstLeftToOrigin(order.window, orderFromPeers(order, order.window.firstSlot()));
      if (left.isEmpty()) {
        order.enter(State.RUNNING, "");
      } else if (!clock.instant().isBefore(order.notBefore)) {
        startFill(order, left.get());
      }
    }
  }

  private PeerSlots orderFromPeers(Order order, int from) {
    return peers.order(order.title, null, List.of(new Gap(0, from, order.window.endSlot())));
  }

  private static boolean isOnDisk(CachedTitle title, Window window) {
    return firstLeftToOrigin(window, new PeerSlots(title.timeline())).isEmpty();
  }

  private static Optional<Landmark> firstLeftToOrigin(Window window, PeerSlots fromPeers) {
    return fromPeers
        .firstLeftToOrigin(window.firstSlot(), window.endSlot(), MAX_LAYERS)
        .filter(start -> start.time().plus(MediaTime.TOLERANCE).isBefore(window.to()));
  }

  private void startFill(Order order, Landmark from) {
    MediaTime until = order.window.to().minus(MediaTime.TOLERANCE);
    var request = new FillRequest(Purpose.BACKGROUND, order.title, from, MAX_LAYERS, until);
    Optional<String> obstacle = scheduler.obstacle(request);
    if (obstacle.isPresent()) {
      order.enter(State.WAITING, obstacle.get());
    } else {
      order.fill = scheduler.startIfFree(request).orElse(null);
      order.enter(State.RUNNING, "");
    }
  }

  private void finish(Order order, State state, String cause) {
    order.enter(state, cause);
    effects.standings().add(order.title.id());
    close(order);
  }

  private void close(Order order) {
    if (order.fill != null) {
      fills.stop(order.fill);
    }
    if (open.remove(order.title, order)) {
      evictor.setPreloading(order.title, false);
    }
  }

  /** Once an order has ended, its state is that of the title's present edition on disk. */
  private Preload snapshot(Order order) {
    CachedTitle title = order.title;
    Window window = order.window;
    State state = order.state;
    String cause = order.cause;
    if (!open.containsKey(title)) {
      CachedTitle present = index.withId(title.id());
      title = present == null ? title : present;
      window = order.windowIn(title, order.title.window());
      if (present != null && present.bytes() > 0 && isOnDisk(present, window)) {
        state = State.DONE;
        cause = "";
      } else if (state != State.FAILED) {
        state = State.INCOMPLETE;
        cause =
            order.title.equals(present)
                ? "since it was fetched, footage has been purged or evicted, or the title has grown"
                : "since it was fetched, the title or its origin has changed or gone";
      }
    }
    double progress = title.timeline().cachedShare(window);
    return new Preload(
        title.id(), title.name(), window.to(), order.offPeak, state, progress, cause);
  }
}
