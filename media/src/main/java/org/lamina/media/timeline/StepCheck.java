package org.lamina.media.timeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;

/**
 * Judges the steps of the timestamps. A frame that is further on than real time allows, or too far
 * back, waits for its track's next frame. That shows whether the pictures were only reordered, the
 * one timestamp was wrong, or the origin has leapt. A leap goes no further unless the {@link
 * TitleEvidence} believes it.
 */
final class StepCheck implements Consumer<ArrivingFrame> {
  private static final long SECOND = 1_000_000;

  /** Networks and servers bunch frames by this much, so a shorter leap cannot be told. */
  private static final long JITTER = SECOND / 2;

  /** A lone frame that is further off than this has a wrong timestamp. */
  private static final long MAX_STRAY = 10 * SECOND;

  private static final long MAX_OVERRUN = 60 * SECOND;

  /** Recorders round the edges of their spans. */
  private static final long EDGE = 1_500_000;

  private static final long NEVER = Long.MIN_VALUE / 2;

  private static final class Lane {
    @Nullable Frame last;
    @Nullable ArrivingFrame held;
    long highest = NEVER;
    long key = NEVER;
    long keyBefore = NEVER;

    /** Added to its ticks, once its timestamps have broken for good. */
    long shift;
  }

  private final Tracks tracks;
  private final @Nullable MediaTime duration;
  private final TitleEvidence evidence;
  private final PlacementConfidence confidence;
  private final Consumer<ArrivingFrame> next;
  private final List<Lane> lanes;

  /** The latest time on a track that sets the pace, and when it was reached. */
  private long present;

  private long presentAt;

  /** The step before, if the next may come as fast: at a low frame rate, or from a fast origin. */
  private long cadence;

  private boolean begun;
  private boolean stopped;

  /**
   * @param start where the first frame should be; null if it may be anywhere
   */
  StepCheck(
      Tracks tracks,
      @Nullable MediaTime start,
      @Nullable MediaTime duration,
      TitleEvidence evidence,
      PlacementConfidence confidence,
      Consumer<ArrivingFrame> next) {
    this.tracks = tracks;
    this.duration = duration;
    this.evidence = evidence;
    this.confidence = confidence;
    this.next = next;
    lanes = Stream.generate(Lane::new).limit(tracks.count()).toList();
    present = start == null ? NEVER : start.micros() + JITTER;
    presentAt = evidence.nanos();
  }

  @Override
  public void accept(ArrivingFrame arrival) {
    Lane lane = lanes.get(arrival.frame().track());
    settle(lane, shifted(lane, arrival));
    if (stopped) {
      return;
    }
    ArrivingFrame placed = shifted(lane, arrival);
    if (isAhead(lane, placed.frame()) || isBack(lane, placed)) {
      lane.held = placed;
    } else {
      pass(lane, placed);
    }
  }

  /** Passes on the frames that real time has caught up with. */
  void tick() {
    for (Lane lane : lanes) {
      ArrivingFrame held = lane.held;
      if (held != null && !stopped && !isAhead(lane, held.frame()) && !isBack(lane, held)) {
        lane.held = null;
        pass(lane, held);
      }
    }
  }

  /** Judges the frames that no other will follow. */
  void finish() {
    lanes.forEach(lane -> settle(lane, null));
  }

  private void settle(Lane lane, @Nullable ArrivingFrame following) {
    ArrivingFrame held = lane.held;
    lane.held = null;
    if (held == null || stopped) {
      return;
    }
    Frame frame = held.frame();
    Frame last = lane.last;
    if (!isAhead(lane, frame) && !isBack(lane, held)) {
      pass(lane, held);
    } else if (last == null || following == null || goesOnFrom(lane, frame, following.frame())) {
      leap(lane, held);
    } else if (isReordered(lane, frame, following.frame())) {
      pass(lane, held);
    } else {
      pass(lane, held.at(tracks, last.ticks() + 1));
    }
  }

  /** An open GOP's leading pictures are a little before the key frame that an origin leaps to. */
  private static boolean goesOnFrom(Lane lane, Frame held, Frame following) {
    long step = held.time() - lane.highest;
    return step > 0
        ? following.time() > held.time() - step / 4
        : following.time() < held.time() - step / 2;
  }

  /** Up to 16 pictures may be sent after the one that is shown behind them. */
  private boolean isReordered(Lane lane, Frame held, Frame following) {
    long step = held.time() - lane.highest;
    return tracks.get(held.track()).isVideo()
        && step > 0
        && isPlausible(held)
        && (following.time() > lane.highest + step / 20
            || (step <= MAX_STRAY && !held.role().startsGop() && tracks.isPicture(held)));
  }

  private void leap(Lane lane, ArrivingFrame held) {
    Frame frame = held.frame();
    Frame last = lane.last;
    boolean back = frame.time() < lane.highest;
    var leap =
        new TimestampLeap(
            frame.track(),
            last == null ? 0 : last.fingerprint(),
            frame.fingerprint(),
            new MediaTime(back ? lane.highest : present),
            new MediaTime(frame.time()));
    if (tracks.setsThePace(frame.track()) && !evidence.believes(leap)) {
      stopped = true;
    } else if (last == null || (isPlausible(frame) && frame.time() >= lane.highest - MAX_STRAY)) {
      lane.highest = frame.time();
      lane.key = Math.min(lane.key, frame.time());
      pass(lane, held);
    } else {
      confidence.lose();
      long ticks = Math.max(last.ticks(), tracks.get(frame.track()).ticks(lane.highest)) + 2;
      lane.shift += ticks - frame.ticks();
      pass(lane, held.at(tracks, ticks));
    }
  }

  /** A track's first frame has been checked against the others' by its {@link TrackClock}. */
  private boolean isAhead(Lane lane, Frame frame) {
    long step = frame.time() - present;
    if (present == NEVER || step <= JITTER || (begun && lane.last == null)) {
      return false;
    }
    return !isWaitedOut(step)
        && !(isPlausible(frame) && (2 * step <= 3 * cadence || isOverAHole(frame.time())));
  }

  private boolean isBack(Lane lane, ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    Frame last = lane.last;
    if (last == null || frame.time() == last.time()) {
      return false;
    }
    if (!tracks.isPicture(frame)) {
      return frame.time()
          < lane.highest - (tracks.get(frame.track()).isAudio() ? JITTER : 4 * JITTER);
    }
    long key = arrival.mayLead() ? lane.keyBefore : lane.key;
    return frame.role().startsGop()
        ? frame.time() < lane.highest - JITTER / 5
        : frame.time() < (key == NEVER ? lane.highest - MAX_OVERRUN : key - JITTER);
  }

  private boolean isWaitedOut(long step) {
    return (evidence.nanos() - presentAt) / 1000 + JITTER >= step - step / 10;
  }

  private boolean isOverAHole(long time) {
    RecordedSpans spans = tracks.spans();
    return Stream.concat(
            evidence.holes().stream(),
            Stream.ofNullable(spans)
                .flatMap(all -> all.holeAt(new MediaTime((present + time) / 2)).stream()))
        .anyMatch(
            hole -> hole.from().micros() - EDGE <= present && time <= hole.to().micros() + EDGE);
  }

  /** A recorder that says when each frame was taken may go on with footage of any later time. */
  private boolean isPlausible(Frame frame) {
    return confidence.isStamped()
        || frame.time() <= (duration == null ? present : duration.micros()) + MAX_OVERRUN;
  }

  private ArrivingFrame shifted(Lane lane, ArrivingFrame arrival) {
    return lane.shift == 0 ? arrival : arrival.at(tracks, arrival.frame().ticks() + lane.shift);
  }

  private void pass(Lane lane, ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    lane.last = frame;
    lane.highest = Math.max(lane.highest, frame.time());
    if (frame.role().startsGop()) {
      lane.keyBefore = lane.key;
      lane.key = frame.time();
    }
    if (tracks.setsThePace(frame.track()) && (frame.time() > present || !begun)) {
      long step = frame.time() - present;
      cadence =
          begun && (step <= 2 * SECOND || !isWaitedOut(step)) && !isOverAHole(frame.time())
              ? step
              : 0;
      present = frame.time();
      presentAt = evidence.nanos();
      begun = true;
    }
    next.accept(arrival);
  }
}
