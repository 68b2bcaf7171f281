package org.lamina.media.segment;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Version 1 of the segment file. docs/internals/formats.md has the layout; numbers are big-endian.
 */
public final class SegmentFormat {
  private static final int MAGIC = 0x4c534547; // "LSEG"
  private static final short VERSION = 1;
  private static final int CHECKED_FROM = 10;
  private static final int HEADER = 61;
  private static final int INDEX_ENTRY = 30;
  private static final int PIECE = 256 << 10;
  private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[8192]);

  /** A role's number in a file is its place here. */
  private static final List<FrameRole> ROLES =
      List.of(
          FrameRole.PLAIN,
          FrameRole.KEY,
          FrameRole.REFRESH,
          FrameRole.REFERENCE,
          FrameRole.DISPOSABLE,
          FrameRole.CONTINUATION,
          FrameRole.OPEN_KEY);

  /** What a segment file holds. The frames point into the buffer that it was read from. */
  public record Contents(Block block, int layer, List<Layering.Entry> entries) {}

  private SegmentFormat() {}

  /** The size of each layer's file; 0 for an empty layer above the first, which gets no file. */
  public static List<Long> sizes(List<List<Layering.Entry>> layers) {
    return IntStream.range(0, layers.size())
        .mapToObj(i -> i > 0 && layers.get(i).isEmpty() ? 0L : size(layers.size(), layers.get(i)))
        .toList();
  }

  private static long size(int layers, List<Layering.Entry> entries) {
    return HEADER
        + 8L * layers
        + entries.stream().mapToLong(e -> INDEX_ENTRY + (long) e.frame().length()).sum();
  }

  /** Writes a piece at a time, so that a long block takes no more memory than a short one. */
  public static void write(
      Block block, int layer, List<Layering.Entry> entries, SeekableByteChannel file)
      throws IOException {
    ByteBuffer index = index(block, layer, entries);
    CRC32C checksum = new CRC32C();
    checksum.update(index.slice(CHECKED_FROM, index.limit() - CHECKED_FROM));
    writeAll(index, file);
    int longest = entries.stream().mapToInt(entry -> entry.frame().length()).max().orElse(0);
    ByteBuffer piece =
        ByteBuffer.allocate(Math.max(longest, (int) Math.min(PIECE, size(0, entries))));
    for (int i = 0; i < entries.size(); ) {
      piece.clear();
      for (; i < entries.size() && entries.get(i).frame().length() <= piece.remaining(); i++) {
        Frame frame = entries.get(i).frame();
        frame.copyTo(piece, piece.position(), 0, 0, (int) frame.ticks(), 0);
        piece.position(piece.position() + frame.length());
      }
      checksum.update(piece.flip().duplicate());
      writeAll(piece, file);
    }
    writeAll(
        ByteBuffer.allocate(4).putInt(0, (int) checksum.getValue()),
        file.position(CHECKED_FROM - 4));
  }

  private static void writeAll(ByteBuffer bytes, SeekableByteChannel file) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }

  /** All that comes before the packets, with a checksum of 0. */
  private static ByteBuffer index(Block block, int layer, List<Layering.Entry> entries) {
    ByteBuffer out =
        ByteBuffer.allocate(HEADER + 8 * block.layers() + INDEX_ENTRY * entries.size());
    out.putInt(MAGIC).putShort(VERSION).putInt(0);
    UUID edition = block.id().edition();
    out.putLong(edition.getMostSignificantBits()).putLong(edition.getLeastSignificantBits());
    out.putInt(block.id().number());
    out.putLong(block.start().time().micros()).putInt(block.start().fingerprint());
    out.putLong(block.end().time().micros()).putInt(block.end().fingerprint());
    out.put((byte) (block.last() ? 1 : 0)).put((byte) layer).put((byte) block.layers());
    out.putInt(entries.size());
    block.layerBytes().forEach(out::putLong);

    for (Layering.Entry entry : entries) {
      Frame frame = entry.frame();
      out.putInt(entry.ordinal()).put((byte) frame.track()).put((byte) ROLES.indexOf(frame.role()));
      out.putLong(frame.ticks())
          .putLong(frame.time())
          .putInt(frame.fingerprint())
          .putInt(frame.length());
    }
    return out.flip();
  }

  /** Checks the whole file, which also brings a mapped one into memory. */
  public static Contents read(ByteBuffer file) throws IOException {
    ByteBuffer in = file.duplicate();
    if (in.limit() < HEADER || in.getInt() != MAGIC) {
      throw new IOException("it is not a segment file");
    }
    short version = in.getShort();
    if (version != VERSION) {
      throw new IOException(
          "its format version is " + version + ", and this release reads " + VERSION);
    }
    if (in.getInt() != checksum(in)) {
      throw new IOException("its checksum is wrong");
    }
    try {
      return contents(in, file);
    } catch (BufferUnderflowException | IndexOutOfBoundsException malformed) {
      throw new IOException("its index does not fit it", malformed);
    }
  }

  private static Contents contents(ByteBuffer in, ByteBuffer file) throws IOException {
    BlockId id = new BlockId(new UUID(in.getLong(), in.getLong()), in.getInt());
    Landmark start = new Landmark(new MediaTime(in.getLong()), in.getInt());
    Landmark end = new Landmark(new MediaTime(in.getLong()), in.getInt());
    boolean last = in.get() != 0;
    int layer = in.get() & 0xff;
    int layers = in.get() & 0xff;
    int frames = in.getInt();
    List<Long> layerBytes = Stream.generate(in::getLong).limit(layers).toList();
    long packetsAt = in.position() + (long) INDEX_ENTRY * frames;
    List<Layering.Entry> entries = new ArrayList<>();
    for (int i = 0; i < frames; i++) {
      int ordinal = in.getInt();
      Frame frame = frame(in, file, (int) packetsAt);
      entries.add(new Layering.Entry(ordinal, frame));
      packetsAt += Integer.toUnsignedLong(frame.length());
    }
    if (packetsAt != file.limit() || layerBytes.get(layer) != file.limit()) {
      throw new IOException("its index does not fit it");
    }
    return new Contents(new Block(id, start, end, last, layerBytes), layer, entries);
  }

  private static Frame frame(ByteBuffer in, ByteBuffer file, int offset) {
    int track = in.get() & 0xff;
    FrameRole role = ROLES.get(in.get());
    long ticks = in.getLong();
    long time = in.getLong();
    int fingerprint = in.getInt();
    int length = in.getInt();
    long checksum = crc(file.slice(offset, length));
    return new Frame(track, ticks, time, role, fingerprint, file, offset, length, checksum);
  }

  private static int checksum(ByteBuffer file) {
    return (int) crc(file.slice(CHECKED_FROM, file.limit() - CHECKED_FROM));
  }

  /** By way of a copy: the JVM survives a copy from beyond a mapped file's end, but not a CRC. */
  private static long crc(ByteBuffer bytes) {
    byte[] scratch = SCRATCH.get();
    CRC32C crc = new CRC32C();
    while (bytes.hasRemaining()) {
      int count = Math.min(scratch.length, bytes.remaining());
      bytes.get(scratch, 0, count);
      crc.update(scratch, 0, count);
    }
    return crc.getValue();
  }
}
