package org.lamina.node.simulation.model;

/**
 * A stretch of a title that a viewer plays without a break.
 *
 * @param at when it begins, since the epoch; later if the viewing has been held up
 * @param layers how many of the lowest layers the viewer takes
 */
public record Play(long at, long from, long to, int layers) {
  /** A player that goes on after a pause names its position only so exactly. */
  private static final long SAME_PLACE = 50_000;

  /** Whether it follows another after a pause or a change of layers, and so needs no seek. */
  boolean continues(Play before) {
    return Math.abs(from - before.to) <= SAME_PLACE && to > before.to;
  }
}
