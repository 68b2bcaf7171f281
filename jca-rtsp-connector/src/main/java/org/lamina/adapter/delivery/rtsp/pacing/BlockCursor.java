package org.lamina.adapter.delivery.rtsp.pacing;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.delivery.rtsp.thinning.Thinner;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * One run of a viewing through consecutive blocks, from a seek until the next. It gets each block
 * ahead of time, and starts a block over from another source when a fill breaks off.
 */
final class BlockCursor implements Thinner.Source {
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  /** How long a viewer is kept waiting for a source that keeps failing. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(30);

  /** A block that breaks off this often with nothing new will not come. */
  private static final int MAX_FRUITLESS = 4;

  private final BlockSupply supply;
  private final RateFitter fitting;
  private final FrameSelector splice;
  private final WaitTimer stopwatch;

  /** Whether the source is live, so that nothing can be fetched a second time. */
  private final boolean endless;

  private final Runnable wake;
  private OpenedBlock current;
  private int index;
  private int admitted = -1;
  private int watched = -1;
  private boolean tookAny;
  private int fruitless;

  /** The current block's lost pictures that have been counted. */
  private int lost;

  /** How far the beans have been told that it has played, in microseconds. */
  private long accounted;

  /** What has been asked for, and is in {@link #next} once it has come. */
  private @Nullable Landmark asked;

  private @Nullable OpenedBlock next;
  private @Nullable Refusal failure;
  private long retryAt;
  private long fedAt = System.nanoTime();
  private boolean closed;

  BlockCursor(PlayoutParts rig, OpenedBlock first, MediaTime position) {
    supply = rig.supply();
    fitting = rig.fitting();
    stopwatch = rig.stopwatch();
    endless = rig.duration() == null;
    wake = rig.wake();
    current = first;
    splice = new FrameSelector(rig.tracks(), first.footage(), position);
    accounted = splice.start();
  }

  long start() {
    return splice.start();
  }

  OpenedBlock cue() {
    return current;
  }

  /** The next frame to send from the current block, or null if it has no more for now. */
  @Nullable Frame peek() {
    BlockFrames footage = current.footage();
    for (; index < footage.size(); index++) {
      Frame frame = footage.frame(index);
      if (admitted == index || splice.admits(frame, index)) {
        admitted = index;
        return frame;
      }
    }
    return null;
  }

  void take(Frame peeked) {
    splice.sent(peeked);
    tookAny = true;
    index++;
  }

  /** The frames of the current block that have come and not been passed. */
  @Override
  public List<Frame> ahead() {
    List<Frame> frames = current.footage().frames();
    return frames.subList(index, frames.size());
  }

  @Override
  public @Nullable Landmark end() {
    return current.footage().end();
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
    boolean startingOver = current.footage().state() == BlockFrames.State.BROKEN;
    fruitless = startingOver && !tookAny ? fruitless + 1 : 0;
    countLost();
    account(accounted);
    splice.enter(following.footage(), startingOver || current.allReferences());
    fitting.retire(current);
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
    BlockFrames footage = current.footage();
    countLost();
    if (footage.state() == BlockFrames.State.GROWING
        && index == footage.size()
        && watched != index) {
      watched = index;
      footage.whenPast(index, wake);
    }
    if (!isUsedUp()) {
      fedAt = now;
    }
    Landmark wanted = wanted();
    if (wanted != null && !wanted.equals(asked) && (failure == null || now - retryAt >= 0)) {
      ask(wanted, footage.state() == BlockFrames.State.BROKEN ? current.fill() : null);
    }
  }

  /** Tells the beans what has been played: up to a position, or to the end of a finished block. */
  void account(long position) {
    Landmark end = current.footage().end();
    boolean finished =
        end != null && isUsedUp() && current.footage().state() != BlockFrames.State.BROKEN;
    long to = end != null && finished ? end.time().micros() : position;
    if (to > accounted && !endless) {
      supply.played(
          new PlayedPart(
              new MediaTime(accounted),
              new MediaTime(to),
              fitting.deliveredLayers(current.layers())));
      accounted = to;
    }
  }

  /** Restarts the count of how long the viewer has waited. */
  void resume(long now) {
    fedAt = now;
  }

  /** Whether every frame of the title has been taken. */
  boolean isAtEnd() {
    return isUsedUp()
        && current.footage().state() == BlockFrames.State.LAST
        && !splice.isOtherFootage();
  }

  /** Why the viewing cannot go on, once there is no hope that it can. */
  @Nullable Refusal failure(long now) {
    if (splice.isOtherFootage()) {
      return new Refusal(
          Refusal.Kind.GONE,
          "the title has changed: the origin now has other footage than the viewer was sent");
    }
    if (isUsedUp() && current.footage().state() == BlockFrames.State.BROKEN && wanted() == null) {
      return Objects.requireNonNullElseGet(
          current.footage().breakCause(),
          () ->
              new Refusal(
                  Refusal.Kind.SOURCE_FAILED, "no fill has brought the footage that comes next"));
    }
    if (failure == null || !isUsedUp()) {
      return null;
    }
    return endless || isLasting(failure) || now - fedAt > PATIENCE_NANOS ? failure : null;
  }

  /** Whether asking again is in vain. */
  static boolean isLasting(Refusal failure) {
    return failure.is(Refusal.Kind.FORBIDDEN, Refusal.Kind.NOT_FOUND, Refusal.Kind.GONE);
  }

  /** Ends the run, which has come to a position. */
  void close(long position) {
    account(position);
    closed = true;
    fitting.retire(current);
    dropNext();
  }

  private void countLost() {
    int all = current.footage().lostPictures();
    if (all > lost) {
      stopwatch.lost(all - lost);
      lost = all;
    }
  }

  private boolean isUsedUp() {
    return current.footage().state() != BlockFrames.State.GROWING
        && index == current.footage().size();
  }

  private @Nullable Landmark wanted() {
    BlockFrames footage = current.footage();
    return switch (footage.state()) {
      case GROWING, COMPLETE -> footage.end();
      case BROKEN -> fruitless < MAX_FRUITLESS || tookAny ? footage.start() : null;
      case LAST -> null;
    };
  }

  private void ask(Landmark wanted, @Nullable Long spent) {
    dropNext();
    asked = wanted;
    supply.want(fitting.wantedLayers());
    supply.fetch(
        wanted,
        false,
        spent,
        cue -> {
          if (closed || !wanted.equals(asked) || next != null) {
            cue.release().run();
            return;
          }
          next = cue;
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
