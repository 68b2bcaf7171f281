package org.lamina.node.cache;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lamina.node.view.ViewingSummary;
import org.lamina.rtsp.api.Delivery;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.Viewer;

/** Who is watching what, for the console and for the audit record of each start and end. */
final class OpenViewings {
  private static final Delivery NOTHING = new Delivery("", false, MediaTime.ZERO, 0, 0);

  private final Map<UUID, ViewingSummary> open = new ConcurrentHashMap<>();

  ViewingSummary start(UUID id, Title title, Viewer viewer) {
    ViewingSummary started =
        new ViewingSummary(id, title.name(), viewer, Instant.now(), NOTHING, null);
    open.put(id, started);
    return started;
  }

  /** Empty if the viewing has been ended before. */
  Optional<ViewingSummary> end(UUID id, Delivery delivery, String cause) {
    return Optional.ofNullable(open.remove(id))
        .map(viewing -> with(viewing, delivery, new ViewingSummary.Ending(Instant.now(), cause)));
  }

  void forget(UUID id) {
    open.remove(id);
  }

  /** Oldest first. */
  List<ViewingSummary> current(Map<UUID, Delivery> deliveries) {
    return open.values().stream()
        .map(viewing -> with(viewing, deliveries.getOrDefault(viewing.id(), NOTHING), null))
        .sorted(Comparator.comparing(ViewingSummary::started))
        .toList();
  }

  private static ViewingSummary with(
      ViewingSummary viewing, Delivery delivery, ViewingSummary.@Nullable Ending ending) {
    return new ViewingSummary(
        viewing.id(), viewing.title(), viewing.viewer(), viewing.started(), delivery, ending);
  }
}
