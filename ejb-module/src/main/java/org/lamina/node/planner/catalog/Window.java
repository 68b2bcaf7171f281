package org.lamina.node.planner.catalog;

import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** The part of a {@link Timeline} that an address or an order names. */
public record Window(MediaTime from, MediaTime to) {
  public int firstSlot() {
    return from.slot();
  }

  /** The slot after the last one that the window touches. */
  public int endSlot() {
    return SlotGrid.slot(to.micros() - 1) + 1;
  }

  public MediaTime length() {
    return to.minus(from);
  }

  /** The part of this window before a time. */
  public Window upTo(MediaTime end) {
    return end.isBefore(to) ? new Window(from, end) : this;
  }

  /** How many microseconds of a block lie in the window. */
  long overlap(Block block) {
    return Math.max(
        0,
        Math.min(to.micros(), block.end().time().micros())
            - Math.max(from.micros(), block.start().time().micros()));
  }
}
