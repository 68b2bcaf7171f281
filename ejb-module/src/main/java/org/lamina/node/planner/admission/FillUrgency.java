package org.lamina.node.planner.admission;

import java.util.Comparator;
import org.lamina.node.planner.fill.FillRequest;

/**
 * A fill's place in the order of its link: by class, and then earliest deadline first.
 *
 * @param slots until a viewing needs it
 */
record FillUrgency(FillRequest.Purpose kind, int slots) implements Comparable<FillUrgency> {
  static final FillUrgency MISS = new FillUrgency(FillRequest.Purpose.MISS, 0);

  private static final Comparator<FillUrgency> ORDER =
      Comparator.comparing(FillUrgency::kind).thenComparingInt(FillUrgency::slots);

  boolean isMiss() {
    return kind == FillRequest.Purpose.MISS;
  }

  @Override
  public int compareTo(FillUrgency other) {
    return ORDER.compare(this, other);
  }
}
