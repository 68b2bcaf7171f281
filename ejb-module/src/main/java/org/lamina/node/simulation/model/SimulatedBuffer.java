package org.lamina.node.simulation.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.media.time.MediaTime;

/**
 * The blocks that a fill has not stored, and the viewers who wait for one: the adapter's fill
 * buffer.
 */
final class SimulatedBuffer {
  private static final int MAX_BLOCKS = 16;
  private static final long MAX_BYTES = 32 << 20;

  private record Waiter(
      int block, BlockRequest request, Consumer<Optional<SimulatedBlock>> answer) {}

  private final EventQueue events;
  private final long capacity;
  private final Deque<SimulatedBlock> blocks = new ArrayDeque<>();
  private final List<Waiter> waiters = new ArrayList<>();
  private @Nullable SimulatedBlock leadIn;
  private int head = -1;

  SimulatedBuffer(EventQueue events, SimulatedTitle title) {
    this.events = events;
    capacity = Math.min(MAX_BLOCKS, 1 + MAX_BYTES * title.blocks() / Math.max(1, title.bytes()));
  }

  /** Answers with a block once it has begun, or with nothing if it is not to be had here. */
  void await(int block, BlockRequest request, Consumer<Optional<SimulatedBlock>> answer) {
    waiters.add(new Waiter(block, request, answer));
    serve();
  }

  void add(SimulatedBlock received, boolean whole) {
    leadIn = whole ? leadIn : received;
    head = received.block;
    blocks.add(received);
    if (blocks.size() > capacity) {
      blocks.removeFirst();
    }
  }

  void remove(SimulatedBlock received) {
    blocks.remove(received);
  }

  void end() {
    head = Integer.MAX_VALUE;
    serve();
  }

  void serve() {
    waiters.removeIf(this::answer);
  }

  private boolean answer(Waiter waiter) {
    if (waiter.block() > head) {
      return false;
    }
    Optional<SimulatedBlock> found =
        blocks.stream().filter(received -> supplies(received, waiter)).findFirst();
    events.soon(() -> waiter.answer().accept(found));
    return true;
  }

  /** A lead-in lacks frames before its key frame, and so serves only a viewer who seeks into it. */
  private boolean supplies(SimulatedBlock received, Waiter waiter) {
    BlockRequest request = waiter.request();
    return received.block == waiter.block()
        && (!received.equals(leadIn)
            || (request.seek()
                && received.from <= request.from().time().plus(MediaTime.TOLERANCE).micros()));
  }
}
