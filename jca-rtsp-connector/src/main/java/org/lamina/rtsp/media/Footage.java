package org.lamina.rtsp.media;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Landmark;

/**
 * The frames of one block in sending order. One thread may still be adding to it while others read.
 */
public final class Footage {
  /** Whether more frames will come. */
  public enum State {
    GROWING,
    COMPLETE,
    /** Complete, and the title ends here. */
    LAST,
    /** The fill broke off; the rest has to come from another. */
    BROKEN
  }

  private final Landmark start;
  private final List<Runnable> watchers = new ArrayList<>();
  private volatile Frame[] frames;
  private volatile int size;
  private volatile @Nullable Landmark end;
  private volatile State state = State.GROWING;
  private volatile boolean endsOpen;
  private volatile boolean damaged;
  private long bytes;

  public Footage(Landmark start) {
    this.start = start;
    this.frames = new Frame[64];
  }

  /** The footage of a block that is already whole. */
  public Footage(Block block, List<Frame> whole) {
    start = block.start();
    frames = whole.toArray(Frame[]::new);
    size = whole.size();
    end = block.end();
    state = block.last() ? State.LAST : State.COMPLETE;
  }

  public Landmark start() {
    return start;
  }

  /** Known a little before the last frames of the other tracks have come. */
  public @Nullable Landmark end() {
    return end;
  }

  /** Read this before {@link #size}: once it is not growing, the size is final. */
  public State state() {
    return state;
  }

  public int size() {
    return size;
  }

  public Frame frame(int index) {
    return frames[index];
  }

  public List<Frame> frames() {
    int known = size;
    return Arrays.asList(frames).subList(0, known);
  }

  /** The bytes added so far; for the adding thread only. */
  public long bytes() {
    return bytes;
  }

  public void add(Frame frame) {
    int index = size;
    if (index == frames.length) {
      frames = Arrays.copyOf(frames, 2 * index);
    }
    frames[index] = frame;
    bytes += frame.length();
    size = index + 1;
    wake();
  }

  public void endAt(Landmark landmark) {
    end = landmark;
  }

  /** Says that the next block starts with a key frame that does not reset the decoder. */
  public void endOpen() {
    endsOpen = true;
  }

  boolean endsOpen() {
    return endsOpen;
  }

  /** Says that a frame could not be read from its file, so that no other viewing is given this. */
  public void markDamaged() {
    damaged = true;
  }

  public boolean isDamaged() {
    return damaged;
  }

  public void close(State outcome) {
    state = outcome;
    wake();
  }

  /** Runs a quick task once, as soon as there are more frames than seen or growing has stopped. */
  public void whenPast(int seen, Runnable watcher) {
    synchronized (watchers) {
      if (state == State.GROWING && size == seen) {
        watchers.add(watcher);
        return;
      }
    }
    watcher.run();
  }

  private void wake() {
    List<Runnable> due;
    synchronized (watchers) {
      due = watchers.isEmpty() ? List.of() : List.copyOf(watchers);
      watchers.clear();
    }
    due.forEach(Runnable::run);
  }
}
