package org.lamina.lab.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.SimulatedTitle;
import org.lamina.node.simulation.model.Workload;

/**
 * A history as a workload from a stock origin.
 *
 * @param shapeless how many viewings are left out, since nothing is known of their titles' sizes
 */
public record History(Workload workload, long shapeless) {
  private record Key(String viewing, String title) {}

  /** A title has the shape of its last row that has one. */
  public static History of(List<HistoryRow> rows) throws IOException {
    List<HistoryRow> inOrder =
        rows.stream().sorted(Comparator.comparing(HistoryRow::startedAt)).toList();
    Map<String, HistoryRow> shapes = new LinkedHashMap<>();
    inOrder.stream().filter(HistoryRow::hasShape).forEach(row -> shapes.put(row.title(), row));
    Map<String, SimulatedTitle> titles = new LinkedHashMap<>();
    shapes.forEach((name, row) -> titles.put(name, recording(row)));
    Map<Key, PlannedViewing> viewings = new LinkedHashMap<>();
    for (HistoryRow row : inOrder) {
      SimulatedTitle title = titles.get(row.title());
      if (title != null) {
        title
            .play(row.startedAt(), row.from(), row.to(), row.layers())
            .ifPresent(
                play ->
                    viewings
                        .computeIfAbsent(
                            new Key(row.viewing(), row.title()),
                            key -> new PlannedViewing(title, new ArrayList<>()))
                        .plays()
                        .add(play));
      }
    }
    if (viewings.isEmpty()) {
      throw new IOException(
          rows.isEmpty()
              ? "the history has no viewings to replay"
              : "the history has no viewing that played any of a title whose size is known");
    }
    return new History(
        new Workload(List.copyOf(titles.values()), List.copyOf(viewings.values()), false),
        rows.stream()
            .filter(row -> !titles.containsKey(row.title()))
            .map(HistoryRow::viewing)
            .distinct()
            .count());
  }

  /** What is left out, in words. */
  public Optional<String> omission() {
    return shapeless == 0
        ? Optional.empty()
        : Optional.of(
            "Viewings left out, since the node never saw a whole block of their title: "
                + shapeless
                + ".");
  }

  private static SimulatedTitle recording(HistoryRow row) {
    return SimulatedTitle.measured(
        row.title(), row.duration(), row.blockLength(), row.leadIn(), row.layerBytesPerSecond());
  }
}
