package org.lamina.media.timeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/**
 * Finds the leaps that are too short for arrival times to show: a gap in a track's {@link Cadence},
 * or a frame that comes again. An origin that leaps does so on all tracks, so a gap through which
 * another track goes on is a dropped picture or a silence of the title's own. Frames wait only
 * while a gap is undecided, and a leap goes no further unless the {@link TitleEvidence} believes
 * it.
 */
final class ShortLeapDetector implements Consumer<ArrivingFrame> {
  /** A longer step is left to the {@link LeapDetector}. In microseconds, like the next. */
  private static final long LONGEST = 2_000_000;

  /** How far one track may be sent ahead of another. */
  private static final long SKEW = 1_000_000;

  private static final long PATIENCE_NANOS = 1_000_000_000;
  private static final int MAX_HELD = 2048;
  private static final long NEVER = Long.MIN_VALUE / 2;

  private record Undecided(int track, Cadence.Gap gap) {}

  /** What another track says of a gap. */
  private enum Witness {
    WENT_ON,
    AWAITED,
    NONE
  }

  private final Tracks tracks;
  private final TitleEvidence evidence;
  private final Consumer<ArrivingFrame> next;
  private final List<Cadence> cadences;
  private final Deque<Undecided> undecided = new ArrayDeque<>();
  private final List<ArrivingFrame> held = new ArrayList<>();

  /** For each track, the time at which its latest gap ends. */
  private final long[] brokenAt;

  private long explainedUntil = NEVER;
  private long keyFrameAt = NEVER;
  private long heldSince;
  private boolean stopped;

  ShortLeapDetector(Tracks tracks, TitleEvidence evidence, Consumer<ArrivingFrame> next) {
    this.tracks = tracks;
    this.evidence = evidence;
    this.next = next;
    cadences = Stream.generate(Cadence::new).limit(tracks.count()).toList();
    brokenAt = cadences.stream().mapToLong(cadence -> NEVER).toArray();
  }

  /**
   * The gaps that start about a time, or before it, have a known cause, such as a loss or a hole in
   * a recording.
   */
  void explain(long time) {
    explainedUntil = time + SKEW;
  }

  @Override
  public void accept(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (arrival.afterLoss()) {
      explain(frame.time());
    }
    if (!stopped && tracks.setsThePace(frame.track())) {
      follow(frame);
    }
    if (held.isEmpty()) {
      heldSince = evidence.nanos();
    }
    held.add(arrival);
    decide(held.size() < MAX_HELD);
  }

  /** Call a few times a second, so that no frame waits long for a track that is silent. */
  void tick() {
    if (!held.isEmpty() && evidence.nanos() - heldSince > PATIENCE_NANOS) {
      decide(false);
    }
  }

  /** Judges the frames that no other will follow. */
  void finish() {
    decide(false);
  }

  private void follow(Frame frame) {
    int track = frame.track();
    Cadence cadence = cadences.get(track);
    if (cadence.repeats(frame) && frame.time() > explainedUntil) {
      ask(
          new TimestampLeap(
              track,
              frame.fingerprint(),
              frame.fingerprint(),
              new MediaTime(cadence.highest()),
              new MediaTime(frame.time()),
              TimestampLeap.Kind.SHORT));
      explain(cadence.highest());
    }
    note(track, cadence.add(frame, evidence.nanos()));
    if (!tracks.get(track).isVideo()) {
      note(track, cadence.settle());
    }
  }

  private void note(int track, List<Cadence.Gap> gaps) {
    for (Cadence.Gap gap : gaps) {
      brokenAt[track] = gap.after().time();
      if (gap.missing() <= LONGEST) {
        undecided.add(new Undecided(track, gap));
      }
    }
  }

  /**
   * @param patient whether later frames may be waited for
   */
  private void decide(boolean patient) {
    boolean open = false;
    for (int track = 0; track < cadences.size(); track++) {
      Cadence cadence = cadences.get(track);
      if (mayLeap(cadence) && !patient) {
        note(track, cadence.settle());
      }
      open |= mayLeap(cadence);
    }
    while (!stopped && !undecided.isEmpty() && judge(undecided.getFirst(), patient)) {
      undecided.removeFirst();
    }
    if (stopped) {
      held.clear();
    } else if (!open && undecided.isEmpty()) {
      List<ArrivingFrame> free = List.copyOf(held);
      held.clear();
      free.forEach(this::pass);
    }
  }

  private boolean mayLeap(Cadence cadence) {
    return cadence.isOpen(LONGEST) && cadence.highest() > explainedUntil;
  }

  /** Says whether the gap is decided. */
  private boolean judge(Undecided doubt, boolean patient) {
    Cadence.Gap gap = doubt.gap();
    if (gap.before().time() <= explainedUntil) {
      return true;
    }
    boolean awaited = false;
    for (int other = 0; other < cadences.size(); other++) {
      Witness witness = other == doubt.track() ? Witness.NONE : witness(other, gap);
      if (witness == Witness.WENT_ON) {
        return true;
      }
      awaited |= witness == Witness.AWAITED;
    }
    if (awaited && patient) {
      return false;
    }
    // A second fetch would keep viewers waiting for as long as the GOP has lasted.
    boolean deep =
        keyFrameAt != NEVER && gap.before().time() - keyFrameAt > BlockBuilder.LONG_GOP.micros();
    if (!(deep && gap.isWaitedOut())) {
      ask(
          new TimestampLeap(
              doubt.track(),
              gap.before().fingerprint(),
              gap.after().fingerprint(),
              new MediaTime(gap.before().time()),
              new MediaTime(gap.after().time()),
              gap.isWaitedOut() ? TimestampLeap.Kind.WAITED_OUT : TimestampLeap.Kind.SHORT));
    }
    explainedUntil = gap.after().time();
    return true;
  }

  private Witness witness(int track, Cadence.Gap gap) {
    Cadence cadence = cadences.get(track);
    if (!cadence.wouldShow(gap.missing())
        || brokenAt[track] > gap.before().time() - SKEW
        || cadence.highest() < gap.before().time() - SKEW) {
      return Witness.NONE;
    }
    return cadence.highest() >= gap.after().time() && !cadence.isOpen(Long.MAX_VALUE)
        ? Witness.WENT_ON
        : Witness.AWAITED;
  }

  private void ask(TimestampLeap leap) {
    stopped = !evidence.believes(leap);
  }

  private void pass(ArrivingFrame arrival) {
    if (tracks.isEntry(arrival.frame())) {
      keyFrameAt = arrival.frame().time();
    }
    next.accept(arrival);
  }
}
