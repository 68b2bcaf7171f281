package org.lamina.adapter.source.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SparseBytes;
import org.lamina.media.file.MediaFile.Range;

/**
 * What one reader has of a remote file: the bytes that all readers of its version share, and, for a
 * fill, those that it has fetched lately.
 */
final class FetchedBytes {
  private static final int GENERATIONS = 3;
  private static final int HEAP_BYTES = 1 << 20;

  /** The most that a fill leaves to the one that goes on where it has stopped. */
  private static final int LEFT_BYTES = 2 << 20;

  private final FillMemory memory;
  private final SparseBytes shared;
  private final long generationBytes;

  /** The newest first. */
  private final Deque<SparseBytes> own = new ArrayDeque<>();

  private long readUpTo;
  private boolean advanced;

  /**
   * Takes over a hold on the shared bytes.
   *
   * @param generationBytes twice so many of its own are kept at least; 0 to share all
   */
  FetchedBytes(FillMemory memory, SparseBytes shared, long generationBytes) {
    this.memory = memory;
    this.shared = shared;
    this.generationBytes = generationBytes;
  }

  SparseBytes shared() {
    return shared;
  }

  /** Takes over what an earlier fill has left. */
  void adopt(SparseBytes left) {
    own.addLast(left);
  }

  /** Where the next bytes go. Older ones make way only once reading has advanced. */
  SparseBytes target() {
    if (generationBytes == 0) {
      return shared;
    }
    if (own.isEmpty() || (advanced && own.getFirst().bytes() >= generationBytes)) {
      own.addFirst(new SparseBytes(memory, HEAP_BYTES));
    }
    advanced = false;
    while (own.size() > GENERATIONS) {
      own.removeLast().release();
    }
    return own.getFirst();
  }

  void hasRead(long offset) {
    readUpTo = offset;
    advanced = true;
  }

  List<Range> missing(List<Range> ranges) {
    List<Range> gaps = ranges;
    for (SparseBytes bytes : all()) {
      gaps = gaps.stream().flatMap(gap -> bytes.missing(gap).stream()).toList();
    }
    return gaps;
  }

  /** As {@link SparseBytes#read}. */
  int read(long offset, ByteBuffer into) throws IOException {
    int count = shared.read(offset, into);
    for (var generations = own.iterator(); count == 0 && generations.hasNext(); ) {
      count = generations.next().read(offset, into);
    }
    return count;
  }

  /** A copy of what was fetched ahead of the reading, such as the next block's key frame. */
  SparseBytes unread() throws IOException {
    var left = new SparseBytes(memory, 0);
    try {
      for (SparseBytes bytes : own) {
        bytes.copyTo(left, new Range(readUpTo, LEFT_BYTES));
      }
      return left;
    } catch (IOException failure) {
      left.release();
      throw failure;
    }
  }

  void release() {
    all().forEach(SparseBytes::release);
    own.clear();
  }

  private List<SparseBytes> all() {
    return Stream.concat(Stream.of(shared), own.stream()).toList();
  }
}
