package org.lamina.adapter.source.fill;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * The blocks that a fill has in memory, and the viewings that wait for one. A block stays until it
 * is on disk or the buffer is full, so that viewings which trail the fill are served even when
 * nothing can be stored. Used on the fill's event loop only.
 */
final class FillBuffer {
  private static final int MAX_BLOCKS = 16;
  private static final long MAX_BYTES = 32 << 20;

  /** What a live source keeps when memory is short, rather than write all its past to the disk. */
  private static final int FEW_BLOCKS = 3;

  private static final long TOLERANCE = MediaTime.TOLERANCE.micros();

  private record Waiter(BlockRequest request, CompletableFuture<Optional<BlockFrames>> answer) {}

  private final FillOrder order;
  private final Tracks tracks;
  private final FillMemory memory;
  private final boolean firstIsWhole;
  private final Deque<BlockFrames> blocks = new ArrayDeque<>();
  private final List<Waiter> waiters = new ArrayList<>();
  private final Set<BlockFrames> flawed = new HashSet<>();
  private @Nullable BlockFrames first;
  private long head = Long.MIN_VALUE;
  private boolean ended;
  private @Nullable Refusal failure;

  FillBuffer(FillOrder order, Tracks tracks, FillMemory memory, boolean firstIsWhole) {
    this.firstIsWhole = firstIsWhole;
    this.memory = memory;
    this.order = order;
    this.tracks = tracks;
  }

  /**
   * Answers with a hold on the wanted block once it has begun, or with nothing if it is not to be
   * had here.
   */
  void await(BlockRequest request, CompletableFuture<Optional<BlockFrames>> answer) {
    waiters.add(new Waiter(request, answer));
    serve();
  }

  void add(BlockFrames block) {
    if (head == Long.MIN_VALUE) {
      first = block;
    }
    head = block.start().time().micros();
    blocks.add(block.retain());
    while (blocks.getFirst().state() != BlockFrames.State.GROWING
        && (blocks.size() > (order.isLive() && memory.isTight() ? FEW_BLOCKS : MAX_BLOCKS)
            || blocks.stream().mapToLong(BlockFrames::bytes).sum() > MAX_BYTES)) {
      remove(blocks.getFirst());
    }
  }

  /** A block lacks frames. What a live source has lost, though, no other fill could bring. */
  void flawed(BlockFrames block) {
    if (order.title().description().duration() != null && blocks.contains(block)) {
      flawed.add(block);
    }
  }

  void remove(BlockFrames block) {
    if (blocks.remove(block)) {
      block.release();
    }
    flawed.remove(block);
    if (block.equals(first)) {
      first = null;
    }
  }

  void clear() {
    List.copyOf(blocks).forEach(this::remove);
  }

  /** Tells the viewings of the blocks that are still growing why those are about to break. */
  void breakFor(Refusal cause) {
    blocks.forEach(block -> block.breakFor(cause));
  }

  void end(@Nullable Refusal cause) {
    ended = true;
    failure = cause;
    List.copyOf(blocks).stream()
        .filter(block -> block.state() == BlockFrames.State.BROKEN)
        .forEach(this::remove);
    serve();
  }

  /** Answers the viewings whose wait is over. */
  void serve() {
    if (!waiters.isEmpty()) {
      waiters.removeIf(this::answer);
    }
  }

  private boolean answer(Waiter waiter) {
    BlockRequest request = waiter.request();
    if (request.seek() && order.isLive() && !ended) {
      newest().ifPresent(block -> waiter.answer().complete(Optional.of(block.retain())));
      return waiter.answer().isDone();
    }
    Optional<BlockFrames> found =
        blocks.stream()
            .filter(block -> supplies(block, request) && !(request.seek() && order.isLive()))
            .findFirst();
    if (found.isEmpty() && failure != null) {
      waiter.answer().completeExceptionally(failure);
    } else if (found.isPresent() || ended || head > request.from().time().micros() + TOLERANCE) {
      waiter
          .answer()
          .complete(found.filter(block -> isFit(block, request)).map(BlockFrames::retain));
    }
    return waiter.answer().isDone();
  }

  /**
   * A block that lacks frames, as a fill's first does just before its key frame, goes only to a
   * viewing that another fill would serve no better.
   */
  private boolean isFit(BlockFrames block, BlockRequest request) {
    if (request.seek() && block.misplacement() != null) {
      return false;
    }
    return isOrderedFor(request) || (isLeadIn(block) ? request.seek() : !flawed.contains(block));
  }

  /** The last block that a viewing can start in. */
  private Optional<BlockFrames> newest() {
    return blocks.stream()
        .filter(block -> block.frames().stream().anyMatch(tracks::isEntry))
        .reduce((earlier, later) -> later);
  }

  /** Whether the fill began in it, so that it may lack its first frames. */
  private boolean isLeadIn(BlockFrames block) {
    return block.equals(first) && !block.start().equals(Landmark.START) && !firstIsWhole;
  }

  private boolean isOrderedFor(BlockRequest request) {
    return order.seek() == request.seek() && order.from().matches(request.from());
  }

  private boolean supplies(BlockFrames block, BlockRequest request) {
    Landmark from = request.from();
    if (!request.seek() && block.start().matches(from)) {
      return true;
    }
    if (from.hasFingerprint() && (tracks.keyed() || block.start().time().isNear(from.time()))) {
      return covers(block, from.time())
          && block.frames().stream()
              .anyMatch(frame -> tracks.isPicture(frame) && frame.landmark().matches(from));
    }
    // Where a fill begins is the origin's own answer to the position that it was ordered from.
    if (request.seek() && block.equals(first) && isOrderedFor(request)) {
      return block.frames().stream().anyMatch(tracks::isEntry)
          || block.state() != BlockFrames.State.GROWING;
    }
    return covers(block, from.time())
        && (block.end() != null
            || block.frames().stream()
                .anyMatch(
                    frame ->
                        frame.track() == tracks.lead()
                            && frame.time() + TOLERANCE >= from.time().micros()));
  }

  private static boolean covers(BlockFrames block, MediaTime time) {
    Landmark end = block.end();
    long at = time.micros() + TOLERANCE;
    return block.start().time().micros() <= at
        && (end == null || at < end.time().micros() || block.state() == BlockFrames.State.LAST);
  }
}
