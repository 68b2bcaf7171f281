package org.lamina.adapter.store;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile.Range;

/**
 * Some ranges of a remote file, counted in the fills' memory: on the heap while there is room, and
 * otherwise in a nameless file. Safe on any thread, and its calls may wait for the disk.
 */
public final class SparseBytes {
  private static final Logger LOG = Logger.getLogger(SparseBytes.class.getName());

  /** The heap that an extent takes beside its bytes, rounded up. */
  private static final int EXTENT_BYTES = 112;

  /**
   * @param bytes null if they are in the file, at the position
   */
  private record Extent(long length, @Nullable ByteBuffer bytes, long position) {}

  private final FillMemory memory;
  private final long heapLimit;
  private final NavigableMap<Long, Extent> extents = new TreeMap<>();
  private @Nullable FileChannel file;
  private long onHeap;
  private long onDisk;
  private volatile long bytes;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** The caller is its first holder. */
  public SparseBytes(FillMemory memory, long heapLimit) {
    this.memory = memory;
    this.heapLimit = heapLimit;
  }

  /** How many it has. It does not wait. */
  public long bytes() {
    return bytes;
  }

  /** Keeps those of some bytes that it lacks. */
  public synchronized void put(long offset, ByteBuffer content) throws IOException {
    for (Range gap : missing(new Range(offset, content.remaining()))) {
      int from = content.position() + (int) (gap.offset() - offset);
      add(gap.offset(), content.slice(from, (int) gap.length()));
      bytes += gap.length();
    }
  }

  /** The parts of a range that it lacks, in order. */
  public synchronized List<Range> missing(Range range) {
    List<Range> gaps = new ArrayList<>();
    long at = range.offset();
    long first = Objects.requireNonNullElse(extents.floorKey(at), at);
    for (Map.Entry<Long, Extent> next : extents.subMap(first, range.end()).entrySet()) {
      if (next.getKey() > at) {
        gaps.add(new Range(at, next.getKey() - at));
      }
      at = Math.max(at, next.getKey() + next.getValue().length());
    }
    if (at < range.end()) {
      gaps.add(new Range(at, range.end() - at));
    }
    return gaps;
  }

  /** Copies some of the bytes from an offset on, and says how many; 0 if it lacks the first. */
  public synchronized int read(long offset, ByteBuffer into) throws IOException {
    Map.Entry<Long, Extent> found = extents.floorEntry(offset);
    if (found == null || offset >= found.getKey() + found.getValue().length()) {
      return 0;
    }
    Extent extent = found.getValue();
    long skipped = offset - found.getKey();
    int count = (int) Math.min(into.remaining(), extent.length() - skipped);
    if (extent.bytes() != null) {
      into.put(extent.bytes().slice((int) skipped, count));
      return count;
    }
    count =
        requireNonNull(file).read(into.slice(into.position(), count), extent.position() + skipped);
    if (count <= 0) {
      throw new EOFException("a fill's file is cut short");
    }
    into.position(into.position() + count);
    return count;
  }

  /** Copies what it has of a range to another. */
  public synchronized void copyTo(SparseBytes other, Range range) throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(64 << 10);
    for (long at = range.offset(); at < range.end(); ) {
      int count = read(at, piece.clear().limit((int) Math.min(piece.capacity(), range.end() - at)));
      other.put(at, piece.flip());
      at = count > 0 ? at + count : Objects.requireNonNullElse(extents.higherKey(at), range.end());
    }
  }

  /** Adds a holder. Call it only while another still holds the bytes. */
  public SparseBytes retain() {
    holders.incrementAndGet();
    return this;
  }

  /** Once for each holder, after its last call. */
  public void release() {
    if (holders.decrementAndGet() == 0) {
      discard();
    }
  }

  private synchronized void discard() {
    extents.clear();
    memory.free(onHeap);
    memory.freeDisk(onDisk);
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException failure) {
      LOG.warning(() -> "cannot close a fill's file: " + failure);
    }
  }

  private void add(long offset, ByteBuffer content) throws IOException {
    boolean roomy = onHeap + content.remaining() <= heapLimit && !memory.isTight();
    if (roomy && addToHeap(offset, content)) {
      return;
    }
    try {
      addToFile(offset, content.duplicate());
    } catch (IOException noDisk) {
      // With a full disk, titles are still served as far as the heap allows.
      if (!memory.admitsAnother() || !addToHeap(offset, content)) {
        throw noDisk;
      }
    }
  }

  private boolean addToHeap(long offset, ByteBuffer content) {
    int length = content.remaining();
    if (!memory.reserve(length + EXTENT_BYTES)) {
      return false;
    }
    onHeap += length + EXTENT_BYTES;
    extents.put(offset, new Extent(length, ByteBuffer.allocate(length).put(content).flip(), 0));
    return true;
  }

  private void addToFile(long offset, ByteBuffer content) throws IOException {
    int length = content.remaining();
    if (!memory.reserveDisk(length)) {
      throw new IOException("the disk space for fills is in use");
    }
    long position = onDisk;
    onDisk += length;
    if (file == null) {
      file = memory.newFile();
    }
    while (content.hasRemaining()) {
      file.write(content, position + content.position());
    }
    Map.Entry<Long, Extent> before = extents.floorEntry(offset);
    Extent last = before == null ? null : before.getValue();
    if (before != null
        && last != null
        && last.bytes() == null
        && before.getKey() + last.length() == offset
        && last.position() + last.length() == position) {
      extents.put(before.getKey(), new Extent(last.length() + length, null, last.position()));
    } else {
      extents.put(offset, new Extent(length, null, position));
    }
  }
}
