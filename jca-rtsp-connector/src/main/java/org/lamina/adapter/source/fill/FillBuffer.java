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
 * is on disk or the reel is full, so that viewings which trail the fill are served even when
 * nothing can be stored. Used on the fill's event loop only.
 */
final class FillBuffer {
  private static final int MAX_BLOCKS = 16;
  private static final long MAX_BYTES = 32 << 20;

  /** What a live source keeps when memory is short, rather than write all its past to the disk. */
  private static final int FEW_BLOCKS = 3;

  private static final long TOLERANCE = MediaTime.TOLERANCE.micros();

  private record Waiter(BlockRequest want, CompletableFuture<Optional<BlockFrames>> answer) {}

  private final FillOrder order;
  private final Tracks tracks;
  private final FillMemory memory;
  private final Deque<BlockFrames> blocks = new ArrayDeque<>();
  private final List<Waiter> waiters = new ArrayList<>();
  private final Set<BlockFrames> flawed = new HashSet<>();
  private @Nullable BlockFrames first;
  private long head = Long.MIN_VALUE;
  private boolean ended;
  private @Nullable Refusal failure;

  FillBuffer(FillOrder order, Tracks tracks, FillMemory memory) {
    this.memory = memory;
    this.order = order;
    this.tracks = tracks;
  }

  /**
   * Answers with a hold on the wanted block once it has begun, or with nothing if it is not to be
   * had here.
   */
  void await(BlockRequest want, CompletableFuture<Optional<BlockFrames>> answer) {
    waiters.add(new Waiter(want, answer));
    serve();
  }

  void add(BlockFrames footage) {
    if (head == Long.MIN_VALUE) {
      first = footage;
    }
    head = footage.start().time().micros();
    blocks.add(footage.retain());
    while (blocks.getFirst().state() != BlockFrames.State.GROWING
        && (blocks.size() > (order.isLive() && memory.isTight() ? FEW_BLOCKS : MAX_BLOCKS)
            || blocks.stream().mapToLong(BlockFrames::bytes).sum() > MAX_BYTES)) {
      remove(blocks.getFirst());
    }
  }

  /** A block lacks frames. What a live source has lost, though, no other fill could bring. */
  void flawed(BlockFrames footage) {
    if (order.title().description().duration() != null && blocks.contains(footage)) {
      flawed.add(footage);
    }
  }

  void remove(BlockFrames footage) {
    if (blocks.remove(footage)) {
      footage.release();
    }
    flawed.remove(footage);
    if (footage.equals(first)) {
      first = null;
    }
  }

  void clear() {
    List.copyOf(blocks).forEach(this::remove);
  }

  /** Tells the viewings of the blocks that are still growing why those are about to break. */
  void breakFor(Refusal cause) {
    blocks.forEach(footage -> footage.breakFor(cause));
  }

  void end(@Nullable Refusal cause) {
    ended = true;
    failure = cause;
    List.copyOf(blocks).stream()
        .filter(footage -> footage.state() == BlockFrames.State.BROKEN)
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
    BlockRequest want = waiter.want();
    if (want.seek() && order.isLive() && !ended) {
      newest().ifPresent(footage -> waiter.answer().complete(Optional.of(footage.retain())));
      return waiter.answer().isDone();
    }
    Optional<BlockFrames> found =
        blocks.stream()
            .filter(footage -> supplies(footage, want) && !(want.seek() && order.isLive()))
            .findFirst();
    if (found.isEmpty() && failure != null) {
      waiter.answer().completeExceptionally(failure);
    } else if (found.isPresent() || ended || head > want.from().time().micros() + TOLERANCE) {
      waiter
          .answer()
          .complete(found.filter(footage -> isFit(footage, want)).map(BlockFrames::retain));
    }
    return waiter.answer().isDone();
  }

  /**
   * A block that lacks frames, as a fill's first does just before its key frame, goes only to a
   * viewing that another fill would serve no better.
   */
  private boolean isFit(BlockFrames footage, BlockRequest want) {
    return isOrderedFor(want) || (isLeadIn(footage) ? want.seek() : !flawed.contains(footage));
  }

  /** The last block that a viewing can start in. */
  private Optional<BlockFrames> newest() {
    return blocks.stream()
        .filter(footage -> footage.frames().stream().anyMatch(tracks::isEntry))
        .reduce((earlier, later) -> later);
  }

  /** Whether the fill began in it, so that it may lack its first frames. */
  private boolean isLeadIn(BlockFrames footage) {
    return footage.equals(first) && !footage.start().equals(Landmark.START);
  }

  private boolean isOrderedFor(BlockRequest want) {
    return order.seek() == want.seek() && order.from().matches(want.from());
  }

  private boolean supplies(BlockFrames footage, BlockRequest want) {
    Landmark from = want.from();
    if (!want.seek() && footage.start().matches(from)) {
      return true;
    }
    if (from.hasFingerprint() && (tracks.keyed() || footage.start().time().isNear(from.time()))) {
      return covers(footage, from.time())
          && footage.frames().stream()
              .anyMatch(frame -> tracks.isPicture(frame) && frame.landmark().matches(from));
    }
    // Where a fill begins is the origin's own answer to the position that it was ordered from.
    if (want.seek() && footage.equals(first) && isOrderedFor(want)) {
      return footage.frames().stream().anyMatch(tracks::isEntry)
          || footage.state() != BlockFrames.State.GROWING;
    }
    return covers(footage, from.time())
        && (footage.end() != null
            || footage.frames().stream()
                .anyMatch(
                    frame ->
                        frame.track() == tracks.lead()
                            && frame.time() + TOLERANCE >= from.time().micros()));
  }

  private static boolean covers(BlockFrames footage, MediaTime time) {
    Landmark end = footage.end();
    long at = time.micros() + TOLERANCE;
    return footage.start().time().micros() <= at
        && (end == null || at < end.time().micros() || footage.state() == BlockFrames.State.LAST);
  }
}
