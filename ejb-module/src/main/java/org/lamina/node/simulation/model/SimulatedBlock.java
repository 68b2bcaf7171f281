package org.lamina.node.simulation.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One block on its way to viewers: from the disk, or growing in a fill's memory. */
final class SimulatedBlock {
  final int block;

  /** Where it starts; after the block's start if a fill began within the block. */
  final long from;

  /** The fill that brings it; null for the disk. */
  final @Nullable Long fill;

  private final long openedAt;
  private final List<Runnable> listeners = new ArrayList<>(0);
  private boolean closed;
  private boolean broken;

  SimulatedBlock(int block, long from, @Nullable Long fill, long openedAt) {
    this.block = block;
    this.from = from;
    this.fill = fill;
    this.openedAt = openedAt;
    closed = fill == null;
  }

  /** When the frame at a position is there to be sent. */
  long arrival(long position) {
    return closed ? openedAt : openedAt + position - from;
  }

  boolean isBroken() {
    return broken;
  }

  void whenClosed(Runnable listener) {
    if (closed) {
      listener.run();
    } else {
      listeners.add(listener);
    }
  }

  void close(boolean brokenOff, EventQueue events) {
    closed = true;
    broken = brokenOff;
    listeners.forEach(events::soon);
    listeners.clear();
  }
}
