package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** Goes through a title's key frames, forwards or backwards, and holds one block at a time. */
final class KeyFrameCursor {
  /** Far enough before a key frame that an origin starts with the one before, in microseconds. */
  private static final long BEFORE = 50_000;

  /** How far it goes on from a block whose end is not known yet, in microseconds. */
  private static final long BLIND_STEP = 1_000_000;

  private final Tracks tracks;
  private final BlockReader reader;
  private final Route route;
  private final Executor loop;
  private final Runnable sendDue;
  private final boolean backwards;
  private final long bound;
  private final long start;
  private final Deque<List<Frame>> pictures = new ArrayDeque<>();
  private OpenedBlock current;

  /** Where the next block is to be looked for; beyond the bound once there is none. */
  private long onward;

  private long queuedUntil;
  private boolean pending;
  private boolean closed;
  private @Nullable Refusal failure;
  private long failedAt;

  /**
   * @param sendDue run on the loop when another block has come
   * @param target it starts at the last key frame at or before this
   * @param bound where it ends
   */
  KeyFrameCursor(
      Tracks tracks,
      BlockReader reader,
      Route route,
      Executor loop,
      Runnable sendDue,
      OpenedBlock first,
      MediaTime target,
      MediaTime bound,
      boolean backwards) {
    this.tracks = tracks;
    this.reader = reader;
    this.route = route;
    this.loop = loop;
    this.sendDue = sendDue;
    this.backwards = backwards;
    this.bound = bound.micros();
    current = first;
    long entry = new FrameSelector(tracks, first.frames(), target).start();
    start =
        KeyFrames.of(tracks, first.frames()).stream()
            .mapToLong(KeyFrameCursor::timeOf)
            .filter(time -> time >= entry)
            .findFirst()
            .orElse(entry);
    queuedUntil = start - direction() * 2 * MediaTime.TOLERANCE.micros();
    enter(first, target.micros());
  }

  long start() {
    return start;
  }

  OpenedBlock block() {
    return current;
  }

  /** Whether the current block has another picture. */
  boolean hasNext() {
    return !pictures.isEmpty();
  }

  long nextTime() {
    return timeOf(pictures.getFirst());
  }

  List<Frame> take() {
    return pictures.removeFirst();
  }

  /** The position that {@link #ask} needs, if no key frame is to be left out. */
  long onward() {
    return onward;
  }

  boolean needsBlock(long now) {
    return pictures.isEmpty()
        && !pending
        && !isBeyond(onward)
        && (failure == null || now - failedAt > BlockCursor.RETRY_NANOS);
  }

  boolean isAtEnd() {
    return pictures.isEmpty() && !pending && isBeyond(onward);
  }

  /** Why the latest block could not be had; null if it could. */
  @Nullable Refusal failure() {
    return failure;
  }

  /** Moves to the block at a position, or to the last one within the bound. */
  void ask(long position) {
    long target = isBeyond(position) ? Math.max(0, backwards ? bound : bound - BEFORE) : position;
    pending = true;
    Async.then(
        reader.seek(new MediaTime(target), 1),
        loop,
        block -> {
          pending = false;
          failure = null;
          if (closed) {
            block.release().run();
          } else {
            leave();
            enter(block, target);
            loop.execute(sendDue);
          }
        },
        refusal -> {
          pending = false;
          failure = refusal;
          failedAt = System.nanoTime();
        });
  }

  void close() {
    closed = true;
    leave();
  }

  /** Queues the block's key frames that come after those queued before, and finds the way on. */
  private void enter(OpenedBlock block, long target) {
    current = block;
    BlockFrames frames = block.frames();
    BlockFrames.State state = frames.state();
    List<List<Frame>> keys = new ArrayList<>(KeyFrames.of(tracks, frames));
    if (backwards) {
      Collections.reverse(keys);
    }
    for (List<Frame> key : keys) {
      long time = timeOf(key);
      if ((time - queuedUntil) * direction() > MediaTime.TOLERANCE.micros()
          && (backwards ? time >= bound || bound == 0 : time < bound)) {
        pictures.add(key);
        queuedUntil = time;
      }
    }
    Landmark end = frames.end();
    if (backwards) {
      long before = Math.min(frames.start().time().micros(), target) - BEFORE;
      onward =
          Optional.ofNullable(tracks.spans())
              .flatMap(spans -> spans.holeAt(new MediaTime(before)))
              .map(hole -> hole.from().micros() - BEFORE)
              .orElse(before);
    } else if (state == BlockFrames.State.LAST) {
      onward = bound;
    } else {
      onward = Math.max(target + BEFORE, end == null ? target + BLIND_STEP : end.time().micros());
    }
  }

  /** No key frame of a scan is worth retransmitting, so its block is released at once. */
  private void leave() {
    route.forget();
    current.release().run();
  }

  private long direction() {
    return backwards ? -1 : 1;
  }

  private boolean isBeyond(long time) {
    return backwards ? time < bound : time >= bound;
  }

  private static long timeOf(List<Frame> picture) {
    return picture.get(0).time();
  }
}
