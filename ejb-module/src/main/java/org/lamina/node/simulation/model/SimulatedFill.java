package org.lamina.node.simulation.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** A fill: it takes a title from the origin in real time, until the title ends or it is stopped. */
final class SimulatedFill {
  /** From an order to the first frame. */
  private static final long SET_UP = 100_000;

  /** The adapter asks for a position this far before a block, and so gets the GOP before it. */
  private static final long ASKED_EARLY = 250_000;

  /** The print of a key frame that starts no whole block. */
  private static final int OTHER_FRAME = -1;

  final SimulatedBuffer memory;

  private final SimulatedNode stand;
  private final FillOrder order;
  private final SimulatedTitle title;
  private @Nullable SimulatedBlock current;
  private long openedAt;
  private boolean whole;

  /** The layers of the current block that cross the link: from one, and up to another. */
  private int fromLayer;

  private final int toLayer;
  private double bytes;
  private boolean over;

  SimulatedFill(SimulatedNode stand, FillOrder order, SimulatedTitle title) {
    this.stand = stand;
    this.order = order;
    this.title = title;
    memory = new SimulatedBuffer(stand.agenda, title);
    toLayer = Math.min(order.layers(), title.layers());
    stand.agenda.at(stand.agenda.now() + SET_UP, this::begin);
  }

  /** The block under way is lost. A stock origin has by then sent at least its key frame. */
  void stop() {
    if (over) {
      return;
    }
    if (current != null) {
      double sent = title.bytes(fromLayer, toLayer, stand.agenda.now() - openedAt);
      bytes += stand.layered ? sent : Math.max(sent, title.keyFrameBytes());
      current.close(true, stand.agenda);
      memory.remove(current);
    }
    end();
  }

  private void begin() {
    if (over) {
      return;
    }
    long wanted = order.from().time().micros();
    if (stand.layered) {
      // An order without a print names a line, and means the first block after it.
      int block = title.blockAt(wanted);
      boolean after = !order.seek() && title.number(block) < SlotGrid.slot(wanted);
      open(title.start(Math.min(title.blocks() - 1, after ? block + 1 : block)), true);
    } else {
      long first = title.keyFrameAt(order.seek() ? wanted : wanted - ASKED_EARLY);
      open(first, first == 0 && !order.from().hasFingerprint());
    }
    settle();
  }

  private void open(long from, boolean isWhole) {
    int block = title.blockAt(from);
    whole = isWhole;
    openedAt = stand.agenda.now();
    fromLayer = stand.layered ? stand.layersOnDisk(order.title(), title.number(block)) : 0;
    SimulatedBlock piece = new SimulatedBlock(block, from, order.id(), openedAt);
    current = piece;
    memory.add(piece, whole);
    stand.planner.fillReached(
        order.id(),
        whole || (from > 0 && from == title.start(block))
            ? title.landmark(block)
            : new Landmark(new MediaTime(from), OTHER_FRAME));
    stand.agenda.at(openedAt + title.end(block) - from, () -> close(piece));
  }

  /** As in the adapter, the next block is reached before this one is offered. */
  private void close(SimulatedBlock piece) {
    if (over) {
      return;
    }
    bytes += title.bytes(fromLayer, toLayer, title.end(piece.block) - piece.from);
    boolean storable = whole;
    int sentFrom = fromLayer;
    piece.close(false, stand.agenda);
    current = null;
    if (piece.block + 1 < title.blocks()) {
      open(title.end(piece.block), true);
    }
    if (storable) {
      offer(piece, sentFrom);
    }
    if (current == null) {
      end();
    } else {
      settle();
    }
  }

  private void offer(SimulatedBlock piece, int sentFrom) {
    Block block = title.block(order.title().edition(), piece.block);
    List<Integer> written = stand.store(order.id(), block);
    boolean all = true;
    for (int layer = sentFrom; layer < toLayer; layer++) {
      all &= block.bytes(layer) == 0 || written.contains(layer);
    }
    if (all && !written.isEmpty()) {
      memory.remove(piece);
    }
  }

  private void settle() {
    stand.carryOut();
    memory.serve();
  }

  private void end() {
    over = true;
    memory.end();
    stand.ended(order.id(), Math.round(bytes));
  }
}
