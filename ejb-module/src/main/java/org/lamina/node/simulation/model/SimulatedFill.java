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

  /** The fingerprint of a key frame that starts no whole block. */
  private static final int OTHER_FRAME = -1;

  final SimulatedBuffer buffer;

  private final SimulatedNode node;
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

  SimulatedFill(SimulatedNode node, FillOrder order, SimulatedTitle title) {
    this.node = node;
    this.order = order;
    this.title = title;
    buffer = new SimulatedBuffer(node.events, title);
    toLayer = Math.min(order.layers(), title.layers());
    node.events.at(node.events.now() + SET_UP, this::begin);
  }

  /** The block under way is lost. A stock origin has by then sent at least its key frame. */
  void stop() {
    if (over) {
      return;
    }
    if (current != null) {
      double sent = title.bytes(fromLayer, toLayer, node.events.now() - openedAt);
      bytes += node.layered ? sent : Math.max(sent, title.keyFrameBytes());
      current.close(true, node.events);
      buffer.remove(current);
    }
    end();
  }

  private void begin() {
    if (over) {
      return;
    }
    long wanted = order.from().time().micros();
    if (node.layered) {
      // An order without a fingerprint names a line, and means the first block after it.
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
    openedAt = node.events.now();
    fromLayer = node.layered ? node.layersOnDisk(order.title(), title.number(block)) : 0;
    SimulatedBlock received = new SimulatedBlock(block, from, order.id(), openedAt);
    current = received;
    buffer.add(received, whole);
    boolean atSeam = whole || (from > 0 && from == title.start(block));
    Landmark start =
        atSeam ? title.landmark(block) : new Landmark(new MediaTime(from), OTHER_FRAME);
    node.planner.fills().reached(order.id(), start);
    node.events.at(openedAt + title.end(block) - from, () -> close(received));
  }

  /** As in the adapter, the next block is reached before this one is offered. */
  private void close(SimulatedBlock received) {
    if (over) {
      return;
    }
    bytes += title.bytes(fromLayer, toLayer, title.end(received.block) - received.from);
    boolean storable = whole;
    int sentFrom = fromLayer;
    received.close(false, node.events);
    current = null;
    if (received.block + 1 < title.blocks()) {
      open(title.end(received.block), true);
    }
    if (storable) {
      offer(received, sentFrom);
    }
    if (current == null) {
      end();
    } else {
      settle();
    }
  }

  private void offer(SimulatedBlock received, int sentFrom) {
    Block block = title.block(order.title().edition(), received.block);
    List<Integer> written = node.store(order.id(), block);
    boolean all = true;
    for (int layer = sentFrom; layer < toLayer; layer++) {
      all &= block.bytes(layer) == 0 || written.contains(layer);
    }
    if (all && !written.isEmpty()) {
      buffer.remove(received);
    }
  }

  private void settle() {
    node.carryOut();
    buffer.serve();
  }

  private void end() {
    over = true;
    buffer.end();
    node.ended(order.id(), Math.round(bytes));
  }
}
