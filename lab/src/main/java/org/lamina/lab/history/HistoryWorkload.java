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
public record HistoryWorkload(Workload workload, long shapeless) {
  private record Key(String viewing, String title) {}

  /** A title has the shape of its last row that has one. */
  public static HistoryWorkload of(List<HistoryLine> rows) throws IOException {
    List<HistoryLine> inOrder =
        rows.stream().sorted(Comparator.comparing(HistoryLine::startedAt)).toList();
    Map<String, HistoryLine> shapes = new LinkedHashMap<>();
    inOrder.stream().filter(HistoryLine::hasShape).forEach(row -> shapes.put(row.title(), row));
    Map<String, SimulatedTitle> titles = new LinkedHashMap<>();
    shapes.forEach((name, row) -> titles.put(name, recording(row)));
    Map<Key, PlannedViewing> viewings = new LinkedHashMap<>();
    for (HistoryLine row : inOrder) {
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
    return new HistoryWorkload(
        new Workload(List.copyOf(titles.values()), List.copyOf(viewings.values()), false),
        rows.stream()
            .filter(row -> !titles.containsKey(row.title()))
            .map(HistoryLine::viewing)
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

  private static SimulatedTitle recording(HistoryLine row) {
    return SimulatedTitle.measured(
        row.title(), row.duration(), row.blockLength(), row.leadIn(), row.layerBytesPerSecond());
  }
}
