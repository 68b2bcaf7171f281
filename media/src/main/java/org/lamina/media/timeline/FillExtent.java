package org.lamina.media.timeline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/** How far a fill's frames have come, and in what steps: what tells whether a title is covered. */
public final class FillExtent {
  private static final long NEVER = Long.MIN_VALUE / 2;

  /** A track that is further behind has ended before the others. */
  private static final long ENDED = 2_000_000;

  /** The most by which a duration may outlast its frames, as by an encoder's delay. */
  private static final long MAX_EXCESS = 100_000;

  /** Tracks that end together may differ in length by this much. */
  private static final long UNEVEN = 150_000;

  private final Tracks tracks;
  private final List<Cadence> cadences;

  /** For each track, where the front was when its last frame came. */
  private final long[] heardAt;

  private final long[] highest;
  private final long[] steps;
  private long front = NEVER;
  private long longestStep;
  private long secondLongestStep;
  private long lastFingerprints;

  FillExtent(Tracks tracks) {
    this.tracks = tracks;
    highest = new long[tracks.count()];
    steps = new long[tracks.count()];
    Arrays.fill(highest, NEVER);
    heardAt = highest.clone();
    cadences = Stream.generate(Cadence::new).limit(tracks.count()).toList();
  }

  void add(Frame frame) {
    int track = frame.track();
    if (track == tracks.lead()) {
      lastFingerprints = lastFingerprints << 32 | Integer.toUnsignedLong(frame.fingerprint());
    }
    if (tracks.setsThePace(track) && frame.time() > highest[track]) {
      steps[track] = highest[track] == NEVER ? 0 : frame.time() - highest[track];
      highest[track] = frame.time();
      long step = front == NEVER ? 0 : frame.time() - front;
      secondLongestStep = Math.max(secondLongestStep, Math.min(longestStep, step));
      longestStep = Math.max(longestStep, step);
      front = Math.max(front, frame.time());
    }
    if (tracks.setsThePace(track)) {
      cadences.get(track).add(frame, 0);
      heardAt[track] = front;
    }
  }

  /**
   * Whether there is no room for another picture before an end. A track that stops earlier must
   * have stopped by itself, while the others went on.
   */
  public boolean reaches(MediaTime end) {
    long excess = Math.min(MAX_EXCESS, cadences.get(tracks.lead()).usualStep() * 9 / 10);
    boolean reached = false;
    for (int track = 0; track < highest.length; track++) {
      long step = cadences.get(track).usualStep();
      long left = end.micros() - highest[track] - step;
      boolean cutOff = left > UNEVEN && front - heardAt[track] <= step + UNEVEN;
      if (cutOff || (highest[track] < end.micros() && cadences.get(track).lacksPictures())) {
        return false;
      }
      reached |= left <= excess;
    }
    return reached;
  }

  public boolean isEmpty() {
    return front == NEVER;
  }

  /** The latest time on any track of sound or pictures, in microseconds. */
  public long front() {
    return front;
  }

  /**
   * How long the frame at the front may be taken to last. A lone long step is a gap, and says
   * nothing.
   */
  public long lastStep() {
    return IntStream.range(0, highest.length)
        .filter(track -> highest[track] == front)
        .mapToLong(track -> Math.min(steps[track], 2 * secondLongestStep))
        .max()
        .orElse(0);
  }

  /** The longest step that has come more than once, as between slides. */
  public long usualStep() {
    return secondLongestStep;
  }

  /**
   * Whether a track that has not ended stops further before the front than its own step and a
   * margin.
   */
  public boolean isRagged(long margin) {
    return IntStream.range(0, highest.length)
        .anyMatch(
            track ->
                front - highest[track] < ENDED && front - highest[track] > steps[track] + margin);
  }

  /**
   * The fingerprints of the lead track's last two frames: equal for fills that stop at one place.
   */
  public long lastFingerprints() {
    return lastFingerprints;
  }
}
