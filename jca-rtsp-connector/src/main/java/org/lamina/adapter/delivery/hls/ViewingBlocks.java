package org.lamina.adapter.delivery.hls;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Gives blocks to the requests of one viewing, which come side by side and in any order, while the
 * beans follow one position. It reads one block at a time and holds the latest few, so that a block
 * that several renditions or segments need is asked for once.
 *
 * <p>Used only by the tasks of the viewing's executor, where its futures complete too. Each gives
 * the caller a hold on its block.
 */
final class ViewingBlocks {
  private static final int HELD = 3;

  /** So many blocks that have lost pictures are fetched again. Then the link is taken as it is. */
  private static final int MAX_REFETCHED = 3;

  private static final long TOLERANCE = MediaTime.TOLERANCE.micros();

  /** A read that takes longer may be one that its player has given up, and the next replaces it. */
  private static final long PATIENCE_MILLIS = 1500;

  /** A request this close to the viewing's position is part of normal play, and no seek. */
  private static final long NEAR = 30_000_000;

  /** A segment's line is at most this long after the start of a block that it is meant for. */
  private static final long AFTER_START = 100_000;

  /** A time this far ahead of a growing block is reached sooner by waiting than by a seek. */
  private static final long AHEAD = 2_000_000;

  private record Want(
      long time,
      Predicate<SharedBlock> suits,
      Supplier<CompletableFuture<OpenedBlock>> read,
      CompletableFuture<SharedBlock> result) {}

  private final BlockReader reader;
  private final Executor calls;
  private final BlockReaders.Timer timer;
  private final boolean live;
  private final Deque<SharedBlock> held = new ArrayDeque<>();
  private final Deque<Want> queue = new ArrayDeque<>();
  private @Nullable Want reading;
  private boolean impatient;

  /** What the latest read was for, in microseconds. */
  private long position;

  /** The end of the block that was read last, once that is no longer held. */
  private @Nullable Landmark releasedEnd;

  private int losses;
  private boolean closed;

  ViewingBlocks(BlockReader reader, Executor calls, BlockReaders.Timer timer, boolean live) {
    this.reader = reader;
    this.calls = calls;
    this.timer = timer;
    this.live = live;
  }

  /** A title's first block, or a live source's newest. */
  CompletableFuture<SharedBlock> first(int layers) {
    return get(
        0,
        block -> !live && has(block, layers) && block.start() == 0,
        () -> reader.seek(MediaTime.ZERO, layers));
  }

  /** The block with the last key frame at or before a time. Of a live source, only a held one. */
  CompletableFuture<SharedBlock> at(MediaTime time, int layers) {
    return get(
        time.micros(),
        block -> has(block, layers) && covers(block, time.micros()),
        () -> {
          if (live) {
            return failedFuture(
                new Refusal(Refusal.Kind.NOT_FOUND, "this part of the live source has passed"));
          }
          return Stream.concat(
                  held.stream().map(block -> block.frames().end()), Stream.of(releasedEnd))
              .filter(
                  end ->
                      end != null
                          && time.micros() + TOLERANCE >= end.time().micros()
                          && time.minus(end.time()).micros() < AFTER_START
                          && isNear(end))
              .findFirst()
              .map(end -> reader.next(end, layers))
              .orElseGet(() -> reader.seek(time, layers));
        });
  }

  /** The same by a fill that begins early, for an origin whose seek has landed too late. */
  CompletableFuture<SharedBlock> from(MediaTime time, int layers) {
    return get(time.micros(), block -> false, () -> reader.next(Landmark.at(time), layers));
  }

  /** The block after a complete one. */
  CompletableFuture<SharedBlock> after(SharedBlock before, int layers) {
    Landmark end = requireNonNull(before.frames().end());
    return get(
        end.time().micros(),
        block -> has(block, layers) && block.frames().start().matches(end),
        () -> live || isNear(end) ? reader.next(end, layers) : returnTo(end, layers));
  }

  /** Notes that a fill has lost pictures that a segment needs. */
  void noteLoss() {
    losses++;
  }

  /** Whether fills have lost pictures so often that another is not worth the wait. */
  boolean losesOften() {
    return losses > MAX_REFETCHED;
  }

  /** A block whose fill has broken off or has lost pictures, from another source. */
  CompletableFuture<SharedBlock> again(SharedBlock broken, int layers) {
    return get(
        broken.start(),
        block ->
            has(block, layers)
                && block.frames().lostPictures() == 0
                && block.frames().start().matches(broken.frames().start()),
        () -> reader.again(broken.opened(), layers));
  }

  /** Runs a task once a block has more frames than were seen, or has stopped growing. */
  void whenPast(SharedBlock block, int seen, long gatherMillis, Runnable task) {
    block.frames().whenPast(seen, () -> timer.after(gatherMillis, () -> calls.execute(task)));
  }

  /** Lets go of the blocks that end before a time. A live source's are held until then. */
  void releaseBefore(MediaTime time) {
    while (held.size() > 1
        && Objects.requireNonNullElse(held.getFirst().frames().end(), Landmark.START)
            .time()
            .isBefore(time)) {
      held.removeFirst().release();
    }
  }

  /** Why a block that it holds stands under wrong clock times, if one does. */
  Optional<String> misplacement() {
    for (SharedBlock block : held) {
      String cause = block.frames().misplacement();
      if (cause != null) {
        return Optional.of(cause);
      }
    }
    return Optional.empty();
  }

  /** Lets go of all blocks, which would else keep their files or their fill's memory. */
  void releaseAll() {
    while (!held.isEmpty()) {
      releasedEnd = held.getFirst().frames().end();
      held.removeFirst().release();
    }
  }

  void close(Refusal cause) {
    closed = true;
    releaseAll();
    while (!queue.isEmpty()) {
      queue.removeFirst().result.completeExceptionally(cause);
    }
  }

  /** Without a seek, the beans would have the viewing wait for a fill that is somewhere else. */
  private CompletableFuture<OpenedBlock> returnTo(Landmark start, int layers) {
    return reader
        .seek(start.time(), layers)
        .thenCompose(
            found -> {
              if (found.frames().start().matches(start)) {
                return completedFuture(found);
              }
              found.release().run();
              return reader.next(start, layers);
            });
  }

  private boolean isNear(Landmark start) {
    Landmark latest = held.isEmpty() ? releasedEnd : held.getLast().frames().end();
    long time = start.time().micros();
    return time > position - NEAR
        && time <= TOLERANCE + (latest == null ? position : latest.time().micros());
  }

  private static boolean has(SharedBlock block, int layers) {
    return block.opened().layers() >= layers && !block.isBroken() && !block.frames().isDamaged();
  }

  private static boolean covers(SharedBlock block, long time) {
    BlockFrames frames = block.frames();
    boolean last = frames.state() == BlockFrames.State.LAST;
    Landmark end = frames.end();
    int size = frames.size();
    long until =
        end != null
            ? end.time().micros()
            : size == 0 ? block.start() : frames.frame(size - 1).time() + AHEAD;
    return block.start() <= time + TOLERANCE && (last || time + TOLERANCE < until);
  }

  private CompletableFuture<SharedBlock> get(
      long time, Predicate<SharedBlock> suits, Supplier<CompletableFuture<OpenedBlock>> read) {
    var want = new Want(time, suits, read, new CompletableFuture<>());
    if (closed) {
      want.result.completeExceptionally(
          new Refusal(Refusal.Kind.UNAVAILABLE, "the viewing has ended"));
    } else if (!answerFromHeld(want)) {
      queue.add(want);
      readNext();
    }
    return want.result;
  }

  private boolean answerFromHeld(Want want) {
    return held.stream()
        .filter(want.suits)
        .reduce((older, newer) -> newer)
        .map(block -> want.result.complete(block.retain()))
        .isPresent();
  }

  private void readNext() {
    while (reading == null && !queue.isEmpty()) {
      Want want = queue.removeFirst();
      if (!answerFromHeld(want)) {
        reading = want;
        impatient = false;
        CompletableFuture<OpenedBlock> read = want.read.get();
        position = want.time;
        Async.then(
            read,
            calls,
            block -> arrived(want, new SharedBlock(block)),
            cause -> failed(want, cause));
      }
    }
    Want slow = reading;
    if (slow != null
        && !impatient
        && queue.stream()
            .anyMatch(want -> Math.abs(want.time - position) > TOLERANCE + AFTER_START)) {
      impatient = true;
      timer.after(PATIENCE_MILLIS, () -> calls.execute(() -> done(slow)));
    }
  }

  private void arrived(Want want, SharedBlock block) {
    if (!closed) {
      held.add(block.retain());
      releasedEnd = null;
      if (!live && held.size() > HELD) {
        held.removeFirst().release();
      }
    }
    want.result.complete(block);
    done(want);
  }

  /** A read that a nearby one has replaced is still wanted: it takes its turn again. */
  private void failed(Want want, Refusal cause) {
    if (!closed
        && !want.equals(reading)
        && cause.is(Refusal.Kind.UNAVAILABLE)
        && Math.abs(want.time - position) < NEAR) {
      queue.add(want);
      readNext();
    } else {
      want.result.completeExceptionally(cause);
      done(want);
    }
  }

  private void done(Want want) {
    if (want.equals(reading)) {
      reading = null;
      readNext();
    }
  }
}
