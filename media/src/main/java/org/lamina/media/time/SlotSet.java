package org.lamina.media.time;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A set of slots, kept as intervals: its size in memory follows the number of its runs, and not the
 * length of the timeline. Slots are not negative. It is not thread-safe.
 */
public final class SlotSet {
  /** In rising order: each run's first slot, and then the slot after its last. */
  private int[] edges = {};

  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public boolean contains(int slot) {
    return isInside(edgesUpTo(slot));
  }

  public void add(int slot) {
    add(slot, slot + 1);
  }

  /** Adds the slots from one up to but not including another. */
  public void add(int from, int to) {
    set(from, to, true);
  }

  public void addAll(SlotSet other) {
    for (int edge = 0; edge < other.size; edge += 2) {
      add(other.edges[edge], other.edges[edge + 1]);
    }
  }

  public void remove(int slot) {
    set(slot, slot + 1, false);
  }

  /** Adds or removes the slots from one up to but not including another. */
  public void set(int from, int to, boolean present) {
    if (from >= to) {
      return;
    }
    int first = edgesUpTo(from - 1);
    int rest = edgesUpTo(to);
    boolean edgeAtFrom = isInside(first) != present;
    boolean edgeAtTo = isInside(rest) != present;
    int restMovesTo = first + (edgeAtFrom ? 1 : 0) + (edgeAtTo ? 1 : 0);
    int newSize = restMovesTo + size - rest;
    if (newSize > edges.length) {
      edges = Arrays.copyOf(edges, 2 * newSize);
    }
    System.arraycopy(edges, rest, edges, restMovesTo, size - rest);
    size = newSize;
    if (edgeAtFrom) {
      edges[first] = from;
    }
    if (edgeAtTo) {
      edges[restMovesTo - 1] = to;
    }
  }

  /** The first slot of the set at or after a slot, or -1. */
  public int nextPresent(int slot) {
    int passed = edgesUpTo(slot);
    if (isInside(passed)) {
      return slot;
    }
    return passed < size ? edges[passed] : -1;
  }

  /** The first slot outside the set at or after a slot. */
  public int nextAbsent(int slot) {
    int passed = edgesUpTo(slot);
    return isInside(passed) ? edges[passed] : slot;
  }

  /** The last slot of the set at or before a slot, or -1. */
  public int previousPresent(int slot) {
    int passed = edgesUpTo(slot);
    if (isInside(passed)) {
      return slot;
    }
    return passed > 0 ? edges[passed - 1] - 1 : -1;
  }

  /** The last slot outside the set at or before a slot, or -1. */
  public int previousAbsent(int slot) {
    int passed = edgesUpTo(slot);
    return isInside(passed) ? edges[passed - 1] - 1 : slot;
  }

  /** Every slot, in rising order. */
  public IntStream stream() {
    return IntStream.range(0, size / 2)
        .flatMap(run -> IntStream.range(edges[2 * run], edges[2 * run + 1]));
  }

  private int edgesUpTo(int slot) {
    int found = Arrays.binarySearch(edges, 0, size, slot);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private static boolean isInside(int edgesPassed) {
    return (edgesPassed & 1) == 1;
  }
}
