package org.lamina.lab.endurance;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.lab.figure.Table;
import org.lamina.lab.rig.Census;

/** What a server has gained over so many viewings. */
record Growth(Census before, Census after, int viewings) {
  static final int MOST_OBJECTS = 500;
  private static final int CLASSES_SHOWN = 8;

  /** For each class: well below one for each viewing. */
  long objectTolerance() {
    return Math.min(viewings / 2, MOST_OBJECTS);
  }

  long of(Census.Holding holding) {
    return after.growthSince(before, holding);
  }

  long of(String type) {
    return after.objects().getOrDefault(type, 0L) - before.objects().getOrDefault(type, 0L);
  }

  boolean leaks(Census.Holding holding) {
    return of(holding) > holding.tolerance;
  }

  boolean leaks(String type) {
    return of(type) > objectTolerance();
  }

  List<String> leaks() {
    return Stream.concat(
            Stream.of(Census.Holding.values())
                .filter(this::leaks)
                .map(
                    holding ->
                        holding.label
                            + ": "
                            + of(holding)
                            + " more, of "
                            + holding.tolerance
                            + " allowed"),
            mostGrown()
                .filter(this::leaks)
                .map(
                    type ->
                        type
                            + ": "
                            + of(type)
                            + " more objects, of "
                            + objectTolerance()
                            + " allowed"))
        .toList();
  }

  Table table() {
    var table = new Table("", "before", "after", "growth", "allowed");
    for (Census.Holding holding : Census.Holding.values()) {
      table.add(
          holding.label,
          before.total(holding),
          after.total(holding),
          of(holding),
          holding.tolerance);
    }
    for (String type : mostGrown().limit(CLASSES_SHOWN).toList()) {
      long now = after.objects().getOrDefault(type, 0L);
      table.add(type, now - of(type), now, of(type), objectTolerance());
    }
    return table;
  }

  private Stream<String> mostGrown() {
    return after.objects().keySet().stream()
        .sorted(Comparator.<String>comparingLong(this::of).reversed());
  }
}
