package org.lamina.media.hls;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;

/** Cuts a live source into segments as its frames come: at key frames, or inside a long GOP. */
public final class LivePlan {
  /** So many are in the playlist. */
  private static final int LISTED = 6;

  /** So many can be fetched, since a player may hold an earlier playlist. */
  private static final int KEPT = 10;

  /** A duration is rounded before it is compared with the target (RFC 8216 section 4.3.3.1). */
  private static final long ROUNDING_MICROS = 499_000;

  private static final long SHORTEST_MICROS = 300_000;

  private final int track;
  private final boolean pictures;
  private final List<Listed> segments = new ArrayList<>();
  private int targetSeconds;
  private long sequence;
  private @Nullable Cut from;
  private long start;
  private boolean insideGop;
  private long anchor = Long.MIN_VALUE;

  /**
   * Begins with no segment.
   *
   * @param track the one to cut by
   * @param pictures whether that has key frames
   * @param sequence the first segment's number
   */
  public LivePlan(int track, boolean pictures, int targetSeconds, long sequence) {
    this.track = track;
    this.pictures = pictures;
    this.targetSeconds = targetSeconds;
    this.sequence = sequence;
  }

  /** Takes the source's next frame. */
  public void accept(Frame frame) {
    long time = frame.time();
    boolean key = !pictures || frame.role().startsGop();
    if (frame.track() != track
        || time <= anchor
        || !(key || (from != null && frame.role() == FrameRole.REFERENCE))) {
      return;
    }
    if (from == null) {
      from = time > 0 ? Cut.at(time) : Cut.START;
      start = time;
    }
    long target = 1_000_000L * targetSeconds;
    if (time - start > target + ROUNDING_MICROS) {
      cut(anchor > start ? anchor : time, true);
    }
    if (key
        && time - start
            > (insideGop ? SHORTEST_MICROS : target - (pictures ? ROUNDING_MICROS : 0))) {
      cut(time, false);
    }
    anchor = time;
  }

  /** The source has ended. */
  public void finish() {
    if (from != null) {
      add(new Listed(from, Cut.END, Math.max(1000, anchor - start), null));
    }
  }

  public List<Listed> listed() {
    return List.copyOf(segments.subList(Math.max(0, segments.size() - LISTED), segments.size()));
  }

  /** The number of the first that is listed. */
  public long sequence() {
    return sequence + Math.max(0, segments.size() - LISTED);
  }

  /** It rises only if two pictures are further apart. */
  public int targetSeconds() {
    return targetSeconds;
  }

  /** No segment that can be fetched starts before this. */
  public Cut earliest() {
    return segments.isEmpty() ? Cut.START : segments.get(0).from();
  }

  private void cut(long time, boolean inside) {
    Cut to = Cut.at(time);
    add(new Listed(requireNonNull(from), to, time - start, null));
    from = to;
    start = time;
    insideGop = inside;
  }

  private void add(Listed segment) {
    targetSeconds = (int) Math.max(targetSeconds, Math.round(segment.micros() / 1e6));
    segments.add(segment);
    if (segments.size() > KEPT) {
      segments.remove(0);
      sequence++;
    }
  }
}
