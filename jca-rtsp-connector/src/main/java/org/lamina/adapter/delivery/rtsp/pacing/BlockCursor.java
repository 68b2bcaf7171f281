package org.lamina.adapter.delivery.rtsp.pacing;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.delivery.rtsp.thinning.Thinner;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Goes through consecutive blocks frame by frame, from one seek until the next. It reads each block
 * ahead of time, and starts a block over from another source when a fill breaks off.
 */
final class BlockCursor implements Thinner.Source {
  /** The pause before a block that no source could give is asked for again. */
  static final long RETRY_NANOS = SECONDS.toNanos(1);

  /** How long a viewer is kept waiting for a source that keeps failing. */
  static final long TIMEOUT_NANOS = SECONDS.toNanos(30);

  /** A block that breaks off this often with nothing new will not come. */
  private static final int MAX_EMPTY_RESTARTS = 4;

  private final BlockReader reader;
  private final RateFitter fitter;
  private final FrameSelector selector;
  private final WaitTimer waits;

  /** Whether the source is live, so that nothing can be fetched a second time. */
  private final boolean live;

  private final Executor loop;
  private final Runnable wake;
  private OpenedBlock current;
  private int index;
  private int admitted = -1;
  private int watched = -1;
  private boolean tookAny;
  private int emptyRestarts;

  /** The current block's lost pictures that have been counted. */
  private int lost;

  /** How far the beans have been told that it has played, in microseconds. */
  private long reportedUntil;

  /** What has been asked for, and is in {@link #next} once it has come. */
  private @Nullable Landmark asked;

  private @Nullable OpenedBlock next;
  private @Nullable Refusal failure;
  private long retryAt;
  private long fedAt = System.nanoTime();
  private boolean closed;

  /**
   * @param selector says where in the first block the viewing starts
   * @param sendDue run on the loop when frames that were waited for have come
   */
  BlockCursor(
      BlockReader reader,
      RateFitter fitter,
      WaitTimer waits,
      Executor loop,
      Runnable sendDue,
      boolean live,
      OpenedBlock first,
      FrameSelector selector) {
    this.reader = reader;
    this.fitter = fitter;
    this.waits = waits;
    this.loop = loop;
    this.live = live;
    this.selector = selector;
    wake = () -> loop.execute(sendDue);
    current = first;
    reportedUntil = selector.start();
  }

  boolean isLive() {
    return live;
  }

  long start() {
    return selector.start();
  }

  OpenedBlock block() {
    return current;
  }

  /** The next frame to send from the current block, or null if it has no more for now. */
  @Nullable Frame peek() {
    BlockFrames block = current.frames();
    for (; index < block.size(); index++) {
      Frame frame = block.frame(index);
      if (admitted == index || selector.admits(frame, index)) {
        admitted = index;
        return frame;
      }
    }
    return null;
  }

  void take(Frame peeked) {
    selector.sent(peeked);
    tookAny = true;
    index++;
  }

  /** The frames of the current block that have come and not been passed. */
  @Override
  public List<Frame> ahead() {
    List<Frame> frames = current.frames().frames();
    return frames.subList(index, frames.size());
  }

  @Override
  public @Nullable Landmark end() {
    return current.frames().end();
  }

  @Override
  public int layers() {
    return current.layers();
  }

  /** Moves to the next block if this one is used up and that one is here. Invalidates frames. */
  boolean advance() {
    OpenedBlock following = next;
    if (following == null || !isUsedUp() || !Objects.equals(asked, wanted())) {
      return false;
    }
    boolean startingOver = current.frames().state() == BlockFrames.State.BROKEN;
    emptyRestarts = startingOver && !tookAny ? emptyRestarts + 1 : 0;
    countLost();
    reportPlayed(reportedUntil);
    selector.enter(following.frames(), startingOver || current.hasAllReferences());
    fitter.retire(current);
    current = following;
    next = null;
    asked = null;
    index = 0;
    admitted = -1;
    watched = -1;
    tookAny = false;
    lost = startingOver ? lost : 0;
    return true;
  }

  /** Asks for the next block once its start is known, and arranges to be woken for new frames. */
  void prepare(long now) {
    BlockFrames block = current.frames();
    countLost();
    if (block.state() == BlockFrames.State.GROWING && index == block.size() && watched != index) {
      watched = index;
      block.whenPast(index, wake);
    }
    if (!isUsedUp()) {
      fedAt = now;
    }
    Landmark wanted = wanted();
    if (wanted != null && !wanted.equals(asked) && (failure == null || now - retryAt >= 0)) {
      ask(wanted, block.state() == BlockFrames.State.BROKEN);
    }
  }

  /** Tells the beans what has been played: up to a position, or to the end of a finished block. */
  void reportPlayed(long position) {
    Landmark end = current.frames().end();
    boolean finished =
        end != null && isUsedUp() && current.frames().state() != BlockFrames.State.BROKEN;
    long to = end != null && finished ? end.time().micros() : position;
    if (to > reportedUntil && !live) {
      reader.played(
          new PlayedPart(
              new MediaTime(reportedUntil),
              new MediaTime(to),
              fitter.deliveredLayers(current.layers())));
      reportedUntil = to;
    }
  }

  /** Restarts the count of how long the viewer has waited. */
  void resume(long now) {
    fedAt = now;
  }

  /** Whether every frame of the title has been taken. */
  boolean isAtEnd() {
    return isUsedUp()
        && current.frames().state() == BlockFrames.State.LAST
        && !selector.isOtherFootage();
  }

  /** Why the viewing cannot go on; null while it can, or a retry may still help. */
  @Nullable Refusal failure(long now) {
    if (selector.isOtherFootage()) {
      return new Refusal(
          Refusal.Kind.GONE,
          "the title has changed: the origin now has other footage than the viewer was sent");
    }
    if (isUsedUp() && current.frames().state() == BlockFrames.State.BROKEN && wanted() == null) {
      return Objects.requireNonNullElseGet(
          current.frames().breakCause(),
          () ->
              new Refusal(
                  Refusal.Kind.SOURCE_FAILED, "no fill has brought the footage that comes next"));
    }
    if (failure == null || !isUsedUp()) {
      return null;
    }
    return live || isLasting(failure) || now - fedAt > TIMEOUT_NANOS ? failure : null;
  }

  /** Whether a failure is permanent, so that no retry can help. */
  static boolean isLasting(Refusal failure) {
    return failure.is(Refusal.Kind.FORBIDDEN, Refusal.Kind.NOT_FOUND, Refusal.Kind.GONE);
  }

  /** Releases its blocks, and tells the beans that the viewing has played up to a position. */
  void close(long position) {
    reportPlayed(position);
    closed = true;
    fitter.retire(current);
    dropNext();
  }

  private void countLost() {
    int all = current.frames().lostPictures();
    if (all > lost) {
      waits.lost(all - lost);
      lost = all;
    }
  }

  private boolean isUsedUp() {
    return current.frames().state() != BlockFrames.State.GROWING
        && index == current.frames().size();
  }

  private @Nullable Landmark wanted() {
    BlockFrames block = current.frames();
    return switch (block.state()) {
      case GROWING, COMPLETE -> block.end();
      case BROKEN -> emptyRestarts < MAX_EMPTY_RESTARTS || tookAny ? block.start() : null;
      case LAST -> null;
    };
  }

  private void ask(Landmark wanted, boolean startOver) {
    dropNext();
    asked = wanted;
    int layers = fitter.wantedLayers();
    Async.then(
        startOver ? reader.again(current, layers) : reader.next(wanted, layers),
        loop,
        block -> {
          if (closed || !wanted.equals(asked) || next != null) {
            block.release().run();
            return;
          }
          next = block;
          failure = null;
          if (isUsedUp()) {
            wake.run();
          }
        },
        refusal -> {
          if (wanted.equals(asked) && next == null) {
            asked = null;
            failure = refusal;
            retryAt = System.nanoTime() + RETRY_NANOS;
          }
        });
  }

  private void dropNext() {
    if (next != null) {
      next.release().run();
      next = null;
    }
  }
}
