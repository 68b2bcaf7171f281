package org.lamina.media.timeline;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * Cuts placed frames into blocks along the {@link SlotGrid}, and keeps account of which blocks are
 * whole. A picture goes to its block at once. A frame of another track waits until the lead track
 * has shown which block it belongs to, and a block closes when every track has passed its end.
 */
public final class BlockCutter {
  /**
   * A frame this close before a cut goes into both blocks, because another fill may place it on the
   * other side. A viewing sends it once.
   */
  public static final long GUARD = 2 * MediaTime.TOLERANCE.micros();

  /**
   * How long, in the lead track's time, a block waits for audio or video, and for sparse tracks.
   */
  private static final long STEADY_WAIT = 2_000_000;

  private static final long SPARSE_WAIT = 250_000;

  /** How far other tracks may run ahead before they stop waiting for the lead track. */
  private static final long LEAD_WAIT = 5_000_000;

  /** A lost frame of unreadable video may have been this much later than the frame after it. */
  private static final long MAX_REORDER = 1_000_000;

  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Takes the blocks. */
  public interface Sink {
    void opened(BlockFrames frames);

    void closed(BlockFrames frames, boolean whole);
  }

  private static final class OpenBlock {
    final BlockFrames frames;
    final long start;
    final boolean first;
    long end = Long.MAX_VALUE;
    boolean whole;

    OpenBlock(Landmark start, boolean whole, boolean first) {
      this.frames = new BlockFrames(start);
      this.start = start.time().micros();
      this.whole = whole;
      this.first = first;
    }
  }

  private final Tracks tracks;
  private final boolean lossy;
  private final Sink sink;
  private final long cleanFrom;
  private final Deque<OpenBlock> open = new ArrayDeque<>();
  private final List<Deque<ArrivingFrame>> waiting;
  private final TrackSkew skew;
  private final LineFingerprints lineMarks;

  /** Blocks that are closed for viewers, and that a late frame may yet show not to be whole. */
  private final Deque<OpenBlock> released = new ArrayDeque<>();

  /** For each track but the pictures, the latest time given to a block. */
  private final long[] reached;

  /** For each of those tracks, the time up to which a loss may have taken frames. */
  private final long[] lostUntil;

  /** No later cut can fall at or before this time. */
  private long settled = NEVER;

  private boolean awaitingKey = true;
  private boolean lostPictures;
  private boolean extending;
  private boolean awaitingSilent;

  /** No cut falls in the slot of this time, or before it. */
  private long uncutUntil;

  private long pictureFloor = NEVER;

  /**
   * Opens the first block.
   *
   * @param start of the first block; the cutter cannot tell what its source has left out of it
   * @param cleanFrom no later block that starts before this time, in microseconds, is whole
   * @param lossy whether packets can vanish on the way without the origin's doing
   */
  public BlockCutter(Tracks tracks, Landmark start, long cleanFrom, boolean lossy, Sink sink) {
    this.tracks = tracks;
    this.cleanFrom = cleanFrom;
    this.lossy = lossy;
    this.sink = sink;
    waiting = Stream.<Deque<ArrivingFrame>>generate(ArrayDeque::new).limit(tracks.count()).toList();
    skew = new TrackSkew(tracks.count());
    lineMarks = new LineFingerprints(tracks);
    reached = new long[tracks.count()];
    Arrays.fill(reached, NEVER);
    lostUntil = reached.clone();
    open.add(new OpenBlock(start, true, true));
    sink.opened(open.getLast().frames);
  }

  /** A recording's footage may begin late, and a first block without any would never be stored. */
  void extendToFirstPicture() {
    extending = true;
  }

  /** Sound may resume just before a cut, and a file costs no viewer a wait to find that out. */
  public void awaitSilentTracks() {
    awaitingSilent = true;
  }

  /** Takes the next frame of a source that loses none. */
  public void add(Frame frame) {
    accept(new ArrivingFrame(frame, false, false));
  }

  void accept(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    boolean lead = frame.track() == tracks.lead();
    if (extending) {
      uncutUntil = frame.time();
      extending = !lead;
    }
    if (lead && open.getLast().frames.bytes() > BlockFrames.MAX_BYTES) {
      open.getLast().whole = false;
      cut(frame.landmark(), false);
    }
    if (lead) {
      skew.lead(frame.time());
    } else {
      skew.other(frame.track(), frame.time());
    }
    if (tracks.isPicture(frame)) {
      picture(arrival);
    } else {
      waiting.get(frame.track()).add(arrival);
      settled = Math.max(settled, frame.time() - (lead ? 0 : skew.waitForLead(LEAD_WAIT)));
      if (!tracks.keyed()) {
        cutAtALine(arrival);
      }
    }
    distribute();
    while (open.size() > 1
        && isPassed(open.getFirst(), track -> skew.waitFor(track, longestWait(track)))) {
      open.getFirst().frames.close(BlockFrames.State.COMPLETE);
      released.add(open.removeFirst());
    }
    while (!released.isEmpty() && isPassed(released.getFirst(), this::longestWait)) {
      OpenBlock block = released.removeFirst();
      sink.closed(block.frames, block.whole && !lacksTail(block));
    }
  }

  /**
   * The frames have ended.
   *
   * @param state of the last block
   */
  public void finish(Landmark end, BlockFrames.State state, boolean whole) {
    settled = Long.MAX_VALUE;
    distribute();
    judgeReleased(whole);
    open.getLast().frames.endAt(end);
    closeAll(BlockFrames.State.COMPLETE, state, whole);
  }

  /** The fill has broken off. */
  void abandon() {
    judgeReleased(false);
    closeAll(BlockFrames.State.BROKEN, BlockFrames.State.BROKEN, false);
  }

  /** Whether a block has all its pictures and waits only for other tracks. */
  boolean isClosing() {
    return open.size() > 1 || !released.isEmpty();
  }

  private void judgeReleased(boolean whole) {
    while (!released.isEmpty()) {
      OpenBlock block = released.removeFirst();
      sink.closed(block.frames, block.whole && whole);
    }
  }

  /**
   * After a loss nothing decodes until the next key frame, and an earlier one may have been lost.
   */
  private void picture(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (arrival.afterLoss() || (awaitingKey && lossy && !frame.role().startsGop())) {
      open.getLast().whole = false;
      lostPictures = true;
      awaitingKey = true;
    }
    open.getLast().frames.lose(arrival.afterLoss() ? 1 : 0);
    if (frame.role().startsGop()) {
      if (isPastLine(frame.time())) {
        if (frame.role() == FrameRole.OPEN_KEY) {
          open.getLast().frames.endOpen();
        }
        cut(frame.landmark(), !lostPictures);
      }
      pictureFloor = lostPictures ? frame.time() : NEVER;
      awaitingKey = false;
      lostPictures = false;
    }
    settled = Math.max(settled, frame.time());
    if (!awaitingKey && frame.time() >= pictureFloor) {
      open.getLast().frames.add(frame);
    } else if (frame.role() != FrameRole.CONTINUATION && (lostPictures || !awaitingKey)) {
      open.getLast().frames.lose(1);
    }
  }

  private void cutAtALine(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    boolean lead = frame.track() == tracks.lead();
    if (lead && arrival.afterLoss()) {
      lineMarks.lost();
      open.getLast().frames.lose(tracks.hasOpaquePictures(frame.track()) ? 1 : 0);
    }
    if (isPastLine(settled)) {
      long line = SlotGrid.line(SlotGrid.slot(settled));
      cut(
          new Landmark(
              new MediaTime(line),
              lead ? lineMarks.at(line, frame.time()) : Landmark.NO_FINGERPRINT),
          true);
    }
    if (lead) {
      lineMarks.add(frame);
    }
  }

  private boolean isPastLine(long time) {
    return SlotGrid.slot(time) > SlotGrid.slot(Math.max(uncutUntil, open.getLast().start))
        && !TitleBounds.isAtAnEdge(tracks, time);
  }

  private void cut(Landmark at, boolean certain) {
    long time = at.time().micros();
    boolean untouched = Arrays.stream(reached).allMatch(given -> given + GUARD < time);
    OpenBlock block = new OpenBlock(at, certain && untouched && time >= cleanFrom, false);
    open.getLast().end = time;
    open.getLast().frames.endAt(at);
    open.add(block);
    sink.opened(block.frames);
  }

  private void distribute() {
    long sure = Math.max(settled, SlotGrid.line(SlotGrid.slot(open.getLast().start) + 1));
    for (Deque<ArrivingFrame> queue : waiting) {
      while (!queue.isEmpty() && queue.getFirst().frame().time() + GUARD < sure) {
        place(queue.removeFirst());
      }
    }
  }

  private void place(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    long time = Math.max(reached[frame.track()], frame.time());
    reached[frame.track()] = time;
    if (arrival.afterLoss()) {
      lostUntil[frame.track()] = time + (tracks.get(frame.track()).isVideo() ? MAX_REORDER : 0);
    }
    for (OpenBlock block : released) {
      block.whole &= time >= block.end && !arrival.afterLoss();
    }
    for (OpenBlock block : open) {
      boolean early = time + GUARD < block.start;
      if (early && !block.equals(open.getFirst())) {
        return;
      }
      boolean missedItsBlock = early && !block.first && tracks.isSteady(frame.track());
      block.whole &= time > lostUntil[frame.track()] && !missedItsBlock;
      if (time < block.end && !(early && block.first && block.start > 0)) {
        block.frames.add(frame);
      }
    }
  }

  private boolean isPassed(OpenBlock block, IntToLongFunction wait) {
    for (int track = 0; track < reached.length; track++) {
      if (isAwaited(block, track, wait.applyAsLong(track))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a track may still bring frames for the block. */
  private boolean isAwaited(OpenBlock block, int track, long wait) {
    if (reached[track] >= block.end) {
      return false;
    }
    ArrivingFrame next = waiting.get(track).peekFirst();
    if (next != null) {
      return next.frame().time() < block.end;
    }
    boolean expected =
        reached[track] >= block.start
            || block.first
            || mayHaveVanished(track)
            || (awaitingSilent && tracks.isSteady(track));
    return track != tracks.lead() && expected && settled < block.end + wait;
  }

  private long longestWait(int track) {
    return tracks.isSteady(track) ? STEADY_WAIT : SPARSE_WAIT;
  }

  /** Whether a track that has not reached the block's end may have lost frames before it. */
  private boolean lacksTail(OpenBlock block) {
    for (int track = 0; track < reached.length; track++) {
      ArrivingFrame next = waiting.get(track).peekFirst();
      if (reached[track] < block.end
          && (next == null ? mayHaveVanished(track) : next.afterLoss())) {
        return true;
      }
    }
    return false;
  }

  /** Only a later packet reveals a loss, so a steady track's silence has to count as one. */
  private boolean mayHaveVanished(int track) {
    return lossy && (track == tracks.lead() ? !tracks.keyed() : tracks.isSteady(track));
  }

  private void closeAll(BlockFrames.State earlier, BlockFrames.State last, boolean whole) {
    while (!open.isEmpty()) {
      OpenBlock block = open.removeFirst();
      block.frames.close(open.isEmpty() ? last : earlier);
      sink.closed(block.frames, block.whole && whole);
    }
  }
}
