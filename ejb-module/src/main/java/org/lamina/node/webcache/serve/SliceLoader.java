package org.lamina.node.webcache.serve;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/**
 * Reads checked slices into direct buffers, from which a socket takes them with no further copy.
 */
final class SliceLoader {
  /** 128 MiB, allocated as it is needed. */
  private static final int BUFFERS_FOR_VIEWERS = 512;

  /** What a viewer gets at a time, on the heap, while slow ones hold all of those. */
  private static final int SMALL_PIECE_BYTES = 32_768;

  private final WebStore store;
  private final Deque<ByteBuffer> free = new ArrayDeque<>();
  private int lent;

  /**
   * Some bytes of an object.
   *
   * @param from their offset in the object
   * @param release to be run once, when they are read no more
   */
  record Loaded(long from, ByteBuffer bytes, Runnable release) {}

  SliceLoader(WebStore store) {
    this.store = store;
  }

  /** The first bytes of a span of a copy in use; empty unless their slice is on disk and sound. */
  Optional<Loaded> load(StoredResponse copy, ByteSpan span) {
    int number = Slices.at(span.from());
    if (!copy.holds(number)) {
      return Optional.empty();
    }
    ByteBuffer room = lend();
    Optional<ByteBuffer> slice = store.read(copy, number, room);
    if (slice.isEmpty()) {
      takeBack(room);
      return Optional.empty();
    }
    int skipped = (int) (span.from() - Slices.start(number));
    int count = (int) Math.min(slice.get().remaining() - skipped, span.to() - span.from());
    if (!isShort()) {
      return Optional.of(
          new Loaded(span.from(), slice.get().slice(skipped, count), () -> takeBack(room)));
    }
    byte[] small = new byte[Math.min(count, SMALL_PIECE_BYTES)];
    slice.get().get(skipped, small);
    takeBack(room);
    return Optional.of(new Loaded(span.from(), ByteBuffer.wrap(small), () -> {}));
  }

  private synchronized ByteBuffer lend() {
    ByteBuffer room = free.isEmpty() ? ByteBuffer.allocateDirect(Slices.FILE_BYTES) : free.pop();
    lent++;
    return room;
  }

  private synchronized void takeBack(ByteBuffer room) {
    free.push(room);
    lent--;
  }

  private synchronized boolean isShort() {
    return lent > BUFFERS_FOR_VIEWERS;
  }
}
