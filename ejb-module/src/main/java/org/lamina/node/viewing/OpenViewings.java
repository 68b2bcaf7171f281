package org.lamina.node.viewing;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.catalog.BlockAverages;
import org.lamina.node.planner.catalog.CachedTitle;

/** Who is watching what, for the console and for the audit record of each start and end. */
final class OpenViewings {
  private static final DeliveryStats NOTHING =
      new DeliveryStats("", false, MediaTime.ZERO, 0, 0, PathFit.UNKNOWN, 0, WaitStats.NONE);

  /** An open viewing keeps its title, which may leave the index before the viewing ends. */
  private record Open(
      ViewingSummary summary, CachedTitle title, PlayedRanges ranges, ViewingMeter meter) {}

  private final Map<UUID, Open> open = new ConcurrentHashMap<>();
  private final Counters counters;
  private final Predicate<String> isLocal;

  /** The open viewings that are no relays for other members. */
  private final AtomicInteger viewers = new AtomicInteger();

  OpenViewings(Counters counters, Predicate<String> isLocal) {
    this.isLocal = isLocal;
    this.counters = counters;
  }

  ViewingSummary start(UUID id, CachedTitle title, Viewer viewer) {
    ViewingSummary started =
        new ViewingSummary(id, title.name(), viewer, Instant.now(), NOTHING, null);
    String origin = title.name().origin();
    var meter = new ViewingMeter(counters, origin, isLocal.test(origin), viewer.peer());
    if (!meter.isRelay()) {
      counters.add(Subject.NODE, Count.VIEWERS, viewers.incrementAndGet());
    }
    open.put(id, new Open(started, title, new PlayedRanges(started.started()), meter));
    return started;
  }

  void played(UUID id, PlayedPart stretch) {
    Open viewing = open.get(id);
    if (viewing != null) {
      viewing.ranges().add(stretch, Instant.now());
    }
  }

  /**
   * Empty if the viewing has been ended before. The caller holds the planner's lock, since this
   * reads the title.
   */
  Optional<ViewingSummary> end(UUID id, DeliveryStats delivery, String cause, boolean failed) {
    Optional<Open> ended = remove(id);
    ended.ifPresent(viewing -> viewing.meter().read(delivery));
    return ended.map(
        viewing ->
            with(
                viewing.summary(),
                delivery,
                new ViewingSummary.Ending(Instant.now(), cause, failed, history(viewing))));
  }

  Optional<ViewingSummary> started(UUID id) {
    return Optional.ofNullable(open.get(id)).map(Open::summary);
  }

  Stream<ViewingSummary> asStarted() {
    return open.values().stream().map(Open::summary);
  }

  void forget(UUID id) {
    remove(id);
  }

  /** Counts what the viewings have been sent since the last call, and returns how many are open. */
  int measure(Map<UUID, DeliveryStats> deliveries) {
    deliveries.forEach(
        (id, delivery) -> {
          Open viewing = open.get(id);
          if (viewing != null) {
            viewing.meter().read(delivery);
          }
        });
    return viewers.get();
  }

  /** Oldest first. */
  List<ViewingSummary> current(Map<UUID, DeliveryStats> deliveries) {
    return asStarted()
        .map(viewing -> with(viewing, deliveries.getOrDefault(viewing.id(), NOTHING), null))
        .sorted(Comparator.comparing(ViewingSummary::started))
        .toList();
  }

  private Optional<Open> remove(UUID id) {
    Open removed = open.remove(id);
    if (removed != null && !removed.meter().isRelay()) {
      viewers.decrementAndGet();
    }
    return Optional.ofNullable(removed);
  }

  private static @Nullable History history(Open viewing) {
    List<History.Played> stretches = viewing.ranges().stretches();
    return stretches.isEmpty() ? null : new History(subject(viewing.title()), stretches);
  }

  private static ViewingSummary with(
      ViewingSummary viewing, DeliveryStats delivery, ViewingSummary.@Nullable Ending ending) {
    return new ViewingSummary(
        viewing.id(), viewing.title(), viewing.viewer(), viewing.started(), delivery, ending);
  }

  private static History.Subject subject(CachedTitle title) {
    BlockAverages shape = title.averages();
    return new History.Subject(
        title.id(),
        title.duration(),
        shape.blockSeconds(),
        shape.leadInSeconds(),
        IntStream.range(0, shape.layers()).mapToObj(shape::bytesPerSecond).toList());
  }
}
