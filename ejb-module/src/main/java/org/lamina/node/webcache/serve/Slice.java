package org.lamina.node.webcache.serve;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.Slices;

/** A slice in memory. One download fills it while readers copy what it has so far. */
final class Slice {
  /** A slow viewer keeps its piece on the heap. */
  private static final int PIECE_BYTES = 65_536;

  private static final byte[] NOTHING = new byte[0];

  final int number;
  private byte[] bytes;
  private int filled;

  Slice(int number, int size) {
    this.number = number;
    this.bytes = new byte[size];
  }

  synchronized boolean has(long offset) {
    return Slices.at(offset) == number && offset < missing().from();
  }

  /** The bytes of the object that it is yet to get. */
  synchronized ByteSpan missing() {
    return new ByteSpan(Slices.start(number) + filled, Slices.start(number) + bytes.length);
  }

  /** Its first bytes once a piece is added. Readers get them after {@link #publish}. */
  synchronized ByteBuffer append(ByteBuffer piece) {
    return ByteBuffer.wrap(bytes).position(filled).put(piece).flip();
  }

  synchronized void publish(int count) {
    filled = count;
  }

  /** A copy of some bytes from the span's start on; none if it lacks those. */
  synchronized ByteBuffer copy(ByteSpan span) {
    if (!has(span.from())) {
      return ByteBuffer.wrap(NOTHING);
    }
    int from = (int) (span.from() - Slices.start(number));
    int count = (int) Math.min(Math.min(PIECE_BYTES, filled - from), span.to() - span.from());
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, from + count));
  }

  /** Frees its memory once it is on disk, where slow readers then find it. */
  synchronized void discard() {
    bytes = NOTHING;
    filled = 0;
  }
}
