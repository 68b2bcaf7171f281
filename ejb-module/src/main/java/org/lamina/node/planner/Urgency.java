package org.lamina.node.planner;

import java.util.Comparator;

/**
 * A fill's place in the order of its link: by class, and then earliest deadline first.
 *
 * @param slots until a viewing needs it
 */
record Urgency(FillRequest.Purpose kind, int slots) implements Comparable<Urgency> {
  static final Urgency MISS = new Urgency(FillRequest.Purpose.MISS, 0);

  private static final Comparator<Urgency> ORDER =
      Comparator.comparing(Urgency::kind).thenComparingInt(Urgency::slots);

  boolean isMiss() {
    return kind == FillRequest.Purpose.MISS;
  }

  @Override
  public int compareTo(Urgency other) {
    return ORDER.compare(this, other);
  }
}
