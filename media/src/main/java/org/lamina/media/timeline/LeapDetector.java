package org.lamina.media.timeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;

/**
 * Finds leaps in a fill's timestamps. A frame that is further on than real time allows, or too far
 * back, waits for its track's next frame. That shows whether the pictures were only reordered, the
 * one timestamp was wrong, or the origin has leapt. A leap goes no further unless the {@link
 * TitleEvidence} believes it.
 */
final class LeapDetector implements Consumer<ArrivingFrame> {
  private static final long SECOND = 1_000_000;

  /**
   * Networks and servers bunch frames by this much, so a shorter leap is left to the {@link
   * ShortLeapDetector}.
   */
  private static final long JITTER = SECOND / 2;

  /** A lone frame that is further off than this has a wrong timestamp. */
  private static final long MAX_STRAY = 10 * SECOND;

  private static final long MAX_OVERRUN = 60 * SECOND;
  private static final long NEVER = Long.MIN_VALUE / 2;

  private static final class TrackState {
    @Nullable Frame last;
    @Nullable ArrivingFrame held;
    long highest = NEVER;
    long key = NEVER;
    long keyBefore = NEVER;

    /** Added to the track's ticks, once its timestamps have broken for good. */
    long shift;
  }

  private final Tracks tracks;
  private final @Nullable MediaTime duration;
  private final TitleEvidence evidence;
  private final PlacementConfidence confidence;
  private final Consumer<ArrivingFrame> next;
  private final LongConsumer explained;
  private final List<TrackState> states;

  /** The latest time on a track that sets the pace, and when it was reached. */
  private long present;

  private long presentAt;

  /**
   * The previous step in microseconds, if another as long is no leap: at a low frame rate, or from
   * a fast origin. Otherwise 0.
   */
  private long cadence;

  private boolean begun;
  private boolean stopped;

  /**
   * @param start where the first frame should be; null if it may be anywhere
   * @param explained takes the time of a frame before which a gap is accounted for, ahead of the
   *     frame
   */
  LeapDetector(
      Tracks tracks,
      @Nullable MediaTime start,
      @Nullable MediaTime duration,
      TitleEvidence evidence,
      PlacementConfidence confidence,
      LongConsumer explained,
      Consumer<ArrivingFrame> next) {
    this.explained = explained;
    this.tracks = tracks;
    this.duration = duration;
    this.evidence = evidence;
    this.confidence = confidence;
    this.next = next;
    states = Stream.generate(TrackState::new).limit(tracks.count()).toList();
    present = start == null ? NEVER : start.micros() + JITTER;
    presentAt = evidence.nanos();
  }

  @Override
  public void accept(ArrivingFrame arrival) {
    TrackState state = states.get(arrival.frame().track());
    settle(state, shifted(state, arrival));
    if (stopped) {
      return;
    }
    ArrivingFrame placed = shifted(state, arrival);
    if (isOutOfStep(state, placed)) {
      state.held = placed;
    } else {
      pass(state, placed);
    }
  }

  /** Passes on the frames that real time has caught up with. */
  void tick() {
    for (TrackState state : states) {
      ArrivingFrame held = state.held;
      if (held != null && !stopped && !isOutOfStep(state, held)) {
        state.held = null;
        pass(state, held);
      }
    }
  }

  /** Judges the frames that no other will follow. */
  void finish() {
    states.forEach(state -> settle(state, null));
  }

  private void settle(TrackState state, @Nullable ArrivingFrame following) {
    ArrivingFrame held = state.held;
    state.held = null;
    if (held == null || stopped) {
      return;
    }
    Frame frame = held.frame();
    Frame last = state.last;
    if (!isOutOfStep(state, held)) {
      pass(state, held);
    } else if (last == null || following == null || goesOnFrom(state, frame, following.frame())) {
      leap(state, held);
    } else if (isReordered(state, frame, following.frame())) {
      pass(state, held);
    } else {
      explained.accept(last.time());
      pass(state, held.at(tracks, last.ticks() + 1));
    }
  }

  /** An open GOP's leading pictures are a little before the key frame that an origin leaps to. */
  private static boolean goesOnFrom(TrackState state, Frame held, Frame following) {
    long step = held.time() - state.highest;
    return step > 0
        ? following.time() > held.time() - step / 4
        : following.time() < held.time() - step / 2;
  }

  /** Up to 16 pictures may be sent after the one that is shown behind them. */
  private boolean isReordered(TrackState state, Frame held, Frame following) {
    long step = held.time() - state.highest;
    return tracks.get(held.track()).isVideo()
        && step > 0
        && isPlausible(held)
        && (following.time() > state.highest + step / 20
            || (step <= MAX_STRAY && !held.role().startsGop() && tracks.isPicture(held)));
  }

  private void leap(TrackState state, ArrivingFrame held) {
    Frame frame = held.frame();
    Frame last = state.last;
    boolean back = frame.time() < state.highest;
    var leap =
        new TimestampLeap(
            frame.track(),
            last == null ? 0 : last.fingerprint(),
            frame.fingerprint(),
            new MediaTime(back ? state.highest : present),
            new MediaTime(frame.time()),
            TimestampLeap.Kind.LONG);
    explained.accept(back ? state.highest : Math.min(frame.time(), present));
    if (tracks.setsThePace(frame.track()) && !evidence.believes(leap)) {
      stopped = true;
    } else if (last == null || (isPlausible(frame) && frame.time() >= state.highest - MAX_STRAY)) {
      state.highest = frame.time();
      state.key = Math.min(state.key, frame.time());
      pass(state, held);
    } else {
      confidence.lose();
      long ticks = Math.max(last.ticks(), tracks.get(frame.track()).ticks(state.highest)) + 2;
      state.shift += ticks - frame.ticks();
      pass(state, held.at(tracks, ticks));
    }
  }

  private boolean isOutOfStep(TrackState state, ArrivingFrame arrival) {
    return isAhead(state, arrival.frame()) || isBack(state, arrival);
  }

  /** A track's first frame has been checked against the others' by its {@link TrackClock}. */
  private boolean isAhead(TrackState state, Frame frame) {
    long step = frame.time() - present;
    if (present == NEVER || step <= JITTER || (begun && state.last == null)) {
      return false;
    }
    return !isWaitedOut(step)
        && !(isPlausible(frame) && (2 * step <= 3 * cadence || isOverAHole(frame.time())));
  }

  private boolean isBack(TrackState state, ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    Frame last = state.last;
    if (last == null || frame.time() == last.time()) {
      return false;
    }
    if (!tracks.isPicture(frame)) {
      return frame.time()
          < state.highest - (tracks.get(frame.track()).isAudio() ? JITTER : 4 * JITTER);
    }
    long key = arrival.mayLead() ? state.keyBefore : state.key;
    return frame.role().startsGop()
        ? frame.time() < state.highest - JITTER / 5
        : frame.time() < (key == NEVER ? state.highest - MAX_OVERRUN : key - JITTER);
  }

  private boolean isWaitedOut(long step) {
    return (evidence.nanos() - presentAt) / 1000 + JITTER >= step - step / 10;
  }

  private boolean isOverAHole(long time) {
    RecordedSpans spans = tracks.spans();
    return spans != null
        && Stream.concat(
                evidence.holes().stream(),
                spans.holeAt(new MediaTime((present + time) / 2)).stream())
            .anyMatch(
                hole ->
                    hole.from().micros() - TitleBounds.EDGE <= present
                        && time <= hole.to().micros() + TitleBounds.EDGE);
  }

  /** A recorder that says when each frame was taken may go on with footage of any later time. */
  private boolean isPlausible(Frame frame) {
    return confidence.isStamped()
        || frame.time() <= (duration == null ? present : duration.micros()) + MAX_OVERRUN;
  }

  private ArrivingFrame shifted(TrackState state, ArrivingFrame arrival) {
    return state.shift == 0 ? arrival : arrival.at(tracks, arrival.frame().ticks() + state.shift);
  }

  private void pass(TrackState state, ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    state.last = frame;
    state.highest = Math.max(state.highest, frame.time());
    if (frame.role().startsGop()) {
      state.keyBefore = state.key;
      state.key = frame.time();
    }
    if (tracks.setsThePace(frame.track()) && (frame.time() > present || !begun)) {
      long step = frame.time() - present;
      if (begun && isOverAHole(frame.time())) {
        explained.accept(present);
      }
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
