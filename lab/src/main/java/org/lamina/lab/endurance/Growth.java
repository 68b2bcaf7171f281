package org.lamina.lab.endurance;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.lab.figure.Table;
import org.lamina.lab.rig.ResourceUse;

/** What a server has gained over so many viewings. */
record Growth(ResourceUse before, ResourceUse after, int viewings) {
  static final int MOST_OBJECTS = 500;
  private static final int CLASSES_SHOWN = 8;

  /** How many objects one class may gain: well below one for each viewing. */
  long objectTolerance() {
    return Math.min(viewings / 2, MOST_OBJECTS);
  }

  long of(ResourceUse.Resource resource) {
    return after.growthSince(before, resource);
  }

  long of(String type) {
    return after.objects().getOrDefault(type, 0L) - before.objects().getOrDefault(type, 0L);
  }

  boolean leaks(ResourceUse.Resource resource) {
    return of(resource) > resource.tolerance;
  }

  boolean leaks(String type) {
    return of(type) > objectTolerance();
  }

  List<String> leaks() {
    return Stream.concat(
            Stream.of(ResourceUse.Resource.values())
                .filter(this::leaks)
                .map(
                    resource ->
                        "%s: %s more, of %s allowed"
                            .formatted(resource.label, of(resource), resource.tolerance)),
            mostGrown()
                .filter(this::leaks)
                .map(
                    type ->
                        "%s: %s more objects, of %s allowed"
                            .formatted(type, of(type), objectTolerance())))
        .toList();
  }

  Table table() {
    var table = new Table("", "before", "after", "growth", "allowed");
    for (ResourceUse.Resource resource : ResourceUse.Resource.values()) {
      table.add(
          resource.label,
          before.total(resource),
          after.total(resource),
          of(resource),
          resource.tolerance);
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
