package org.lamina.adapter.delivery.rtsp.pacing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * A run through key frames alone, forwards or backwards, which needs only layer 0. The scale holds
 * whatever the path and the source can bring: once it is a second late, key frames are left out. If
 * its origin is never thinned, it runs slow instead.
 */
final class KeyFramePlay implements PlayMode {
  /** These three are microseconds as the viewer sees them. */
  private static final long LEAD = 2000L * Pacer.PERIOD_MILLIS;

  private static final long MIN_APART = 40_000;
  private static final long MAX_LATE = 1_000_000;

  /** Far enough before a key frame that an origin starts with the one before. */
  private static final long BEFORE = 50_000;

  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long PATIENCE_NANOS = 30 * RETRY_NANOS;

  private final PlayoutParts rig;
  private final double scale;
  private final long bound;
  private final Deque<List<Frame>> pictures = new ArrayDeque<>();
  private OpenedBlock current;

  /** Where the next block is to be looked for; beyond the bound once there is none. */
  private long onward;

  private long queuedUntil;
  private volatile long position;
  private int sent;
  private boolean afterGap;
  private boolean asking;
  private boolean closed;
  private @Nullable Refusal failure;
  private long failedAt;
  private long fedAt;

  /**
   * @param target it starts at the last key frame at or before this
   */
  KeyFramePlay(PlayoutParts rig, OpenedBlock first, MediaTime target, PlayOrder order) {
    this.rig = rig;
    scale = order.scale();
    MediaTime edge = scale < 0 ? MediaTime.ZERO : requireNonNull(rig.duration());
    bound = Objects.requireNonNullElse(order.until(), edge).micros();
    current = first;
    position = new FrameSelector(rig.tracks(), first.footage(), target).start();
    long opening =
        KeyFrames.of(rig.tracks(), first.footage()).stream()
            .mapToLong(KeyFramePlay::timeOf)
            .filter(time -> time >= position)
            .findFirst()
            .orElse(position);
    position = opening;
    queuedUntil = opening - (long) Math.signum(scale) * 2 * MediaTime.TOLERANCE.micros();
    enter(first, target.micros());
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public OpenedBlock cue() {
    return current;
  }

  @Override
  public @Nullable Long resumeAt(PlayOrder order) {
    return null;
  }

  @Override
  public List<Frame> firstFrames() {
    return List.of();
  }

  @Override
  public void start(long now) {
    fedAt = now;
  }

  @Override
  public void send(long now) {
    passGap(now);
    long time = rig.clock().at(now);
    while (!pictures.isEmpty()
        && shown(time, timeOf(pictures.getFirst())) <= LEAD
        && rig.route().hasRoom(rig.sender().batched())) {
      List<Frame> picture = pictures.removeFirst();
      boolean overtaken = !pictures.isEmpty() && isTooLate(timeOf(pictures.getFirst()), time);
      if (sent == 0 || (!overtaken && shown(position, timeOf(picture)) >= MIN_APART)) {
        if (rig.sender().isSetUp(rig.tracks().lead())) {
          KeyFrames.alone(rig.tracks(), picture, sent).forEach(rig.sender()::add);
          if (rig.tracks().isPicture(picture.get(0))
              || rig.tracks().hasOpaquePictures(rig.tracks().lead())) {
            rig.fitting().sentAlone();
          }
        }
        rig.stopwatch().opened(now);
        rig.stopwatch().played(afterGap ? 0 : Math.abs(timeOf(picture) - position));
        afterGap = false;
        position = timeOf(picture);
        sent++;
      }
      fedAt = now;
    }
    rig.write(current);
    if (pictures.isEmpty()
        && !asking
        && !isOver()
        && (failure == null || now - failedAt > RETRY_NANOS)) {
      ask(time);
    }
  }

  @Override
  public @Nullable Refusal failure(long now) {
    return failure != null && (BlockCursor.isLasting(failure) || now - fedAt > PATIENCE_NANOS)
        ? failure
        : null;
  }

  @Override
  public boolean isOver() {
    return pictures.isEmpty() && !asking && isBeyond(onward);
  }

  @Override
  public void pause(long now) {}

  @Override
  public void close() {
    closed = true;
    leave();
  }

  /** A recording's gap is not waited out, and the viewer's timestamps run on over it. */
  private void passGap(long now) {
    if (rig.tracks().spans() != null && !pictures.isEmpty()) {
      long next = timeOf(pictures.getFirst());
      long wait = shown(rig.clock().at(now), next);
      if (Math.abs(next - position) > GapFinder.UNDECLARED && wait > MAX_LATE) {
        long skipped = Math.round((wait - 2 * LEAD) * scale);
        rig.clock().skip(skipped);
        rig.sender().skip(skipped);
        afterGap = true;
      }
    }
  }

  private void ask(long clock) {
    long wanted = isTooLate(onward, clock) ? clock : onward;
    long soonest = position + Math.round(MIN_APART * scale);
    long farthest = shown(wanted, soonest) > 0 ? soonest : wanted;
    long target = isBeyond(farthest) ? Math.max(0, scale < 0 ? bound : bound - BEFORE) : farthest;
    asking = true;
    rig.supply().want(1);
    rig.supply()
        .fetch(
            Landmark.at(new MediaTime(target)),
            true,
            null,
            cue -> {
              asking = false;
              failure = null;
              if (closed) {
                cue.release().run();
              } else {
                leave();
                enter(cue, target);
                rig.wake().run();
              }
            },
            refusal -> {
              asking = false;
              failure = refusal;
              failedAt = System.nanoTime();
            });
  }

  /** Queues the block's key frames that come after those before, and finds the way on. */
  private void enter(OpenedBlock cue, long target) {
    current = cue;
    BlockFrames footage = cue.footage();
    BlockFrames.State state = footage.state();
    List<List<Frame>> keys = new ArrayList<>(KeyFrames.of(rig.tracks(), footage));
    if (scale < 0) {
      Collections.reverse(keys);
    }
    for (List<Frame> key : keys) {
      long time = timeOf(key);
      if ((time - queuedUntil) * Math.signum(scale) > MediaTime.TOLERANCE.micros()
          && (scale < 0 ? time >= bound || bound == 0 : time < bound)) {
        pictures.add(key);
        queuedUntil = time;
      }
    }
    Landmark end = footage.end();
    if (scale < 0) {
      long before = Math.min(footage.start().time().micros(), target) - BEFORE;
      onward =
          Optional.ofNullable(rig.tracks().spans())
              .flatMap(spans -> spans.holeAt(new MediaTime(before)))
              .map(hole -> hole.from().micros() - BEFORE)
              .orElse(before);
    } else if (state == BlockFrames.State.LAST) {
      onward = bound;
    } else {
      onward = Math.max(target + BEFORE, end == null ? target + MAX_LATE : end.time().micros());
    }
  }

  /** Nothing of a review is worth sending again, so its blocks go at once. */
  private void leave() {
    rig.route().forget();
    current.release().run();
  }

  private boolean isTooLate(long time, long clock) {
    return shown(time, clock) > MAX_LATE && rig.supply().terms().thins();
  }

  private boolean isBeyond(long time) {
    return scale < 0 ? time < bound : time >= bound;
  }

  /** How long after one media time the viewer sees another. */
  private long shown(long from, long to) {
    return Math.round((to - from) / scale);
  }

  private static long timeOf(List<Frame> picture) {
    return picture.get(0).time();
  }
}
