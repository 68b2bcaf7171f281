package org.lamina.node.planner.strategy.prefetch;

/** A run of slots, from one up to but not including another, that lack a layer. */
public record Gap(int layer, int from, int to) {

  public int length() {
    return to - from;
  }

  public boolean contains(int slot) {
    return slot >= from && slot < to;
  }
}
