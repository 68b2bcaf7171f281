package org.lamina.node.webcache.store;

import java.util.BitSet;
import org.lamina.node.webcache.rules.ByteSpan;

/** A stored response, and which of its slices are on disk. Only the index changes it. */
public final class StoredResponse {
  private final BitSet held = new BitSet();
  private volatile WebObject object;

  // Guarded by the index.
  int users;
  long bytes;
  long memory;

  StoredResponse(WebObject object) {
    this.object = object;
  }

  public WebObject object() {
    return object;
  }

  public synchronized boolean holds(int slice) {
    return held.get(slice);
  }

  public boolean holds(ByteSpan span) {
    return span.isEmpty()
        || firstMissing(Slices.at(span.from()))
            >= Slices.upTo(Math.min(span.to(), object.length()));
  }

  public synchronized int firstMissing(int from) {
    return held.nextClearBit(from);
  }

  /** {@link Integer#MAX_VALUE} if there is none. */
  public synchronized int firstHeld(int from) {
    int slice = held.nextSetBit(from);
    return slice < 0 ? Integer.MAX_VALUE : slice;
  }

  boolean isComplete() {
    return holds(new ByteSpan(0, object.length()));
  }

  /** Whether it can serve anyone once its transfers have ended. */
  boolean isWorthKeeping() {
    return isComplete() || (object.isResumable() && firstHeld(0) != Integer.MAX_VALUE);
  }

  synchronized int[] slices() {
    return held.stream().toArray();
  }

  /** Tells whether that is a change. */
  synchronized boolean mark(int slice, boolean onDisk) {
    boolean before = held.get(slice);
    held.set(slice, onDisk);
    return before != onDisk;
  }

  void describe(WebObject newer) {
    object = newer;
  }
}
