package org.lamina.media.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;

/**
 * The frames of one block in sending order. One thread may still be adding to it while others read.
 */
public final class BlockFrames {
  /** Whether more frames will come. */
  public enum State {
    GROWING,
    COMPLETE,
    /** Complete, and the title ends here. */
    LAST,
    /** The fill broke off; the rest has to come from another. */
    BROKEN
  }

  /** A block with no key frame in this many bytes is cut anyway, and only relayed. */
  public static final int MAX_BYTES = 256 << 20;

  /** What a frame takes on the heap besides its packets. */
  public static final int FRAME_OVERHEAD = 72;

  private final Landmark start;
  private final int maxLayers;
  private final byte @Nullable [] layerOfFrame;
  private final List<Runnable> listeners = new ArrayList<>();
  private volatile Frame[] frames;
  private volatile int size;
  private volatile @Nullable Landmark end;
  private volatile State state = State.GROWING;
  private volatile boolean endsOpen;
  private volatile boolean damaged;
  private volatile int lostPictures;
  private volatile @Nullable Refusal breakCause;
  private volatile @Nullable String misplacement;
  private final AtomicInteger holders = new AtomicInteger(1);
  private @Nullable FrameStore store;
  private long bytes;

  /** A block that begins to grow, and will have every layer. */
  public BlockFrames(Landmark start) {
    this(start, Integer.MAX_VALUE);
  }

  /** A block that begins to grow, and will have only so many of its lowest layers. */
  public BlockFrames(Landmark start, int maxLayers) {
    this.start = start;
    this.maxLayers = maxLayers;
    layerOfFrame = null;
    this.frames = new Frame[64];
  }

  /** A block that is already whole. */
  public BlockFrames(Block block, List<Frame> whole) {
    this(block, whole, null);
  }

  /**
   * A whole block that has been read from its segments.
   *
   * @param layerOfFrame by a frame's index
   */
  public BlockFrames(Block block, List<Frame> whole, byte @Nullable [] layerOfFrame) {
    this.layerOfFrame = layerOfFrame;
    start = block.start();
    maxLayers = block.layers();
    frames = whole.toArray(Frame[]::new);
    size = whole.size();
    end = block.end();
    state = block.last() ? State.LAST : State.COMPLETE;
  }

  public Landmark start() {
    return start;
  }

  /** It has no frames of the layers from this one up. */
  public int maxLayers() {
    return maxLayers;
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

  /** The layer of the frame at an index; -1 unless the block has been read from its segments. */
  public int layerOf(int index) {
    return layerOfFrame == null ? -1 : layerOfFrame[index];
  }

  public List<Frame> frames() {
    int known = size;
    return Arrays.asList(frames).subList(0, known);
  }

  /** The memory that its frames take; for the adding thread only. */
  public long bytes() {
    return bytes;
  }

  public void add(Frame frame) {
    int index = size;
    if (index == frames.length) {
      frames = Arrays.copyOf(frames, 2 * index);
    }
    frames[index] = store == null ? frame : store.keep(frame);
    bytes += frame.length() + FRAME_OVERHEAD;
    size = index + 1;
    wake();
  }

  /**
   * Call before any frame is added. The store is released with the last holder, of whom the caller
   * is the first.
   */
  public void keepIn(FrameStore frameStore) {
    store = frameStore;
  }

  /** Adds a holder. Call it only while another still holds the block. */
  public BlockFrames retain() {
    holders.incrementAndGet();
    return this;
  }

  /** Once for each holder, after its last read of a frame. */
  public void release() {
    if (holders.decrementAndGet() == 0 && store != null) {
      store.release();
    }
  }

  /**
   * Counts pictures that were lost, or that would not decode for a loss; for the adding thread
   * only.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
  public void lose(int pictures) {
    lostPictures += pictures;
  }

  public int lostPictures() {
    return lostPictures;
  }

  /** Says why the block's fill is about to break off. */
  public void breakFor(Refusal cause) {
    breakCause = cause;
  }

  /** Why the block is broken; null if its fill was just stopped. */
  public @Nullable Refusal breakCause() {
    return breakCause;
  }

  /** Says that a recording's frames have turned out to stand under wrong clock times. */
  public void markMisplaced(String cause) {
    misplacement = cause;
  }

  /** Why its clock times are wrong, which its viewings have to show; null unless they are. */
  public @Nullable String misplacement() {
    return misplacement;
  }

  public void endAt(Landmark landmark) {
    end = landmark;
  }

  /** Says that the next block starts with a key frame that does not reset the decoder. */
  public void endOpen() {
    endsOpen = true;
  }

  public boolean endsOpen() {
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
  public void whenPast(int seen, Runnable listener) {
    synchronized (listeners) {
      if (state == State.GROWING && size == seen) {
        listeners.add(listener);
        return;
      }
    }
    listener.run();
  }

  private void wake() {
    List<Runnable> due;
    synchronized (listeners) {
      due = listeners.isEmpty() ? List.of() : List.copyOf(listeners);
      listeners.clear();
    }
    due.forEach(Runnable::run);
  }
}
