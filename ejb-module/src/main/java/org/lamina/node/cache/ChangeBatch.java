package org.lamina.node.cache;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.CacheChange;

/**
 * One message of cache changes: a line for each, with a title's id and perhaps a block's number.
 */
record ChangeBatch(List<CacheChange> changes) {
  static ChangeBatch parse(String text) {
    return new ChangeBatch(text.lines().map(ChangeBatch::parseLine).toList());
  }

  String format() {
    return changes.stream()
        .map(change -> change.title() + (change.block() == null ? "" : " " + change.block()))
        .collect(joining("\n"));
  }

  /** Visits each title once, with the numbers of its changed blocks, or null for all of them. */
  void forEachTitle(BiConsumer<UUID, @Nullable Set<Integer>> visitor) {
    Map<UUID, Set<Integer>> blocks = new LinkedHashMap<>();
    Set<UUID> whole = new HashSet<>();
    for (CacheChange change : changes) {
      Set<Integer> numbers = blocks.computeIfAbsent(change.title(), title -> new HashSet<>());
      if (change.block() == null) {
        whole.add(change.title());
      } else {
        numbers.add(change.block());
      }
    }
    blocks.forEach(
        (title, numbers) -> visitor.accept(title, whole.contains(title) ? null : numbers));
  }

  private static CacheChange parseLine(String line) {
    String[] parts = line.split(" ", 2);
    return new CacheChange(
        UUID.fromString(parts[0]), parts.length > 1 ? Integer.valueOf(parts[1]) : null);
  }
}
