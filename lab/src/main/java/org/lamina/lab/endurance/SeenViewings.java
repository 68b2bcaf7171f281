package org.lamina.lab.endurance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.lamina.lab.rig.NodeDatabase;

/** What viewers saw of their viewings, each known by its User-Agent. Safe on any thread. */
final class SeenViewings {
  /** How far a viewer saw its viewing get. */
  enum Seen {
    ASKED,
    STARTED,
    FINISHED
  }

  private final Map<String, Seen> viewings = new ConcurrentSkipListMap<>();

  void saw(String player, Seen seen) {
    viewings.put(player, seen);
  }

  long atLeast(Seen least) {
    return viewings.values().stream().filter(seen -> seen.compareTo(least) >= 0).count();
  }

  List<String> contradictions(Path home) throws IOException {
    return contradictions(
        count(home, "true"),
        count(home, "ended_at is null"),
        count(home, "not interrupted and cause = 'the viewer ended it' and bytes > 0"));
  }

  /** Takes the audit's numbers of rows for each player: all, the open, and those truly ended. */
  List<String> contradictions(
      Map<String, Long> all, Map<String, Long> open, Map<String, Long> ended) {
    List<String> faults = new ArrayList<>();
    viewings.forEach(
        (player, seen) -> {
          long rows = all.getOrDefault(player, 0L);
          if (rows > 1 || (rows == 0 && seen != Seen.ASKED)) {
            faults.add(player + " is in the audit " + rows + " times");
          } else if (open.containsKey(player)) {
            faults.add(player + " is still open in the audit");
          } else if (seen == Seen.FINISHED && !ended.containsKey(player)) {
            faults.add(player + " had its TEARDOWN answered, but the audit lacks that end");
          }
        });
    all.keySet().stream()
        .filter(player -> !viewings.containsKey(player))
        .forEach(player -> faults.add(player + " is in the audit, but never came"));
    return faults;
  }

  static Map<String, Long> count(Path home, String condition) throws IOException {
    return NodeDatabase.numbers(
        home, "select player, count(*) from viewing where " + condition + " group by player");
  }
}
