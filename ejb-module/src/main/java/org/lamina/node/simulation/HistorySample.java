package org.lamina.node.simulation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.SimulatedTitle;
import org.lamina.node.simulation.model.Workload;
import org.lamina.node.viewing.History;
import org.lamina.node.viewing.HistoryTable.Line;

/**
 * The newest part of the history that can be replayed beside a working node. It is offered
 * stretches from the newest backwards, and ends at the first that would pass a limit.
 */
final class HistorySample {
  static final int MAX_VIEWINGS = 10_000;
  private static final int MAX_STRETCHES = 30_000;
  private static final int MAX_TITLES = 3000;

  /** The slots of all plays together, which decide the time that a replay takes. */
  private static final long MAX_PLAYED_SLOTS = 500_000;

  /** The slots of distinct footage, for which the replay's index takes heap. */
  static final int MAX_FOOTAGE_SLOTS = 100_000;

  /** The slots of the titles' whole lengths, at a few bytes each. */
  private static final long MAX_TITLE_SLOTS = 2_000_000;

  private final List<Line> lines = new ArrayList<>();
  private final Set<UUID> viewings = new HashSet<>();
  private final Map<UUID, BitSet> footage = new HashMap<>();
  private long playedSlots;
  private long footageSlots;
  private long titleSlots;
  private boolean cut;

  /** Takes the next older stretch, and tells whether it did. */
  boolean offer(Line line) {
    int from = Math.max(0, line.played().from().slot());
    int to = Math.max(from, line.played().to().slot()) + 1;
    BitSet played = footage.get(line.subject().title());
    if (played == null) {
      played = new BitSet();
      titleSlots += Math.max(to, line.subject().duration().slot());
      footage.put(line.subject().title(), played);
    }
    viewings.add(line.mark().viewing());
    playedSlots += to - from;
    footageSlots += to - from - played.get(from, to).cardinality();
    cut |=
        lines.size() == MAX_STRETCHES
            || viewings.size() > MAX_VIEWINGS
            || footage.size() > MAX_TITLES
            || playedSlots > MAX_PLAYED_SLOTS
            || footageSlots > MAX_FOOTAGE_SLOTS
            || titleSlots > MAX_TITLE_SLOTS;
    if (!cut) {
      played.set(from, to);
      lines.add(line);
    }
    return !cut;
  }

  /** Whether older stretches were left out. */
  boolean isCut() {
    return cut;
  }

  /** The sample's stretches, the newest first. */
  List<Line> lines() {
    return lines;
  }

  /** Keeps only the newest quarter. */
  void shorten() {
    lines.subList(lines.size() / 4, lines.size()).clear();
    cut = true;
  }

  /** A title has the shape of its newest stretch that has one; one with none is left out. */
  Workload workload() {
    Map<UUID, SimulatedTitle> titles = new LinkedHashMap<>();
    for (Line line : lines) {
      History.Subject subject = line.subject();
      if (subject.duration().micros() > 0
          && subject.layerBytesPerSecond().stream().anyMatch(rate -> rate > 0)) {
        titles.computeIfAbsent(subject.title(), id -> simulated(subject));
      }
    }
    Map<UUID, PlannedViewing> replayed = new LinkedHashMap<>();
    for (int i = lines.size() - 1; i >= 0; i--) {
      Line line = lines.get(i);
      History.Played was = line.played();
      SimulatedTitle title = titles.get(line.subject().title());
      if (title != null) {
        title
            .play(was.started(), was.from().seconds(), was.to().seconds(), was.layers())
            .ifPresent(
                play ->
                    replayed
                        .computeIfAbsent(
                            line.mark().viewing(),
                            id -> new PlannedViewing(title, new ArrayList<>()))
                        .plays()
                        .add(play));
      }
    }
    return new Workload(List.copyOf(titles.values()), List.copyOf(replayed.values()), false);
  }

  long viewings() {
    return lines.stream().map(line -> line.mark().viewing()).distinct().count();
  }

  private static SimulatedTitle simulated(History.Subject subject) {
    return SimulatedTitle.measured(
        subject.title().toString(),
        subject.duration().seconds(),
        subject.blockSeconds(),
        subject.leadInSeconds(),
        subject.layerBytesPerSecond());
  }
}
