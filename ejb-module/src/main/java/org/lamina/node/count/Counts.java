package org.lamina.node.count;

import java.util.EnumMap;
import java.util.Map;

/** The counts of one subject. */
public final class Counts {
  private final Map<Count, Long> values = new EnumMap<>(Count.class);

  public long get(Count count) {
    return values.getOrDefault(count, 0L);
  }

  public Counts add(Count count, long amount) {
    if (amount > 0) {
      values.merge(count, amount, count.isLevel() ? Math::max : Long::sum);
    }
    return this;
  }

  public Counts add(Counts more) {
    more.values.forEach(this::add);
    return this;
  }

  /** Whether these have only levels, and none above the other's. */
  public boolean addNothingTo(Counts other) {
    return values.keySet().stream()
        .allMatch(count -> count.isLevel() && get(count) <= other.get(count));
  }
}
