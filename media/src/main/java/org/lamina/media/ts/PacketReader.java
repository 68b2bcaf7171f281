package org.lamina.media.ts;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;

/** Reads a file's transport packets in turn, from any offset. */
final class PacketReader {
  /** So many sync bytes in a row show where packets start. */
  private static final int IN_A_ROW = 5;

  private final FileWindow file;
  private final int stride;
  private long next;
  private long offset;
  private boolean inStep;
  private boolean followsGap;

  /** For packets that start so many bytes apart. */
  PacketReader(FileWindow file, int stride) {
    this.file = file;
    this.stride = stride;
  }

  /** Whether packets start at an index, as far as the bytes go. */
  static boolean isInStep(ByteBuffer bytes, int index, int stride) {
    for (int at = index, seen = 0; at < bytes.limit() && seen < IN_A_ROW; at += stride, seen++) {
      if (bytes.get(at) != TsPacket.SYNC) {
        return false;
      }
    }
    return true;
  }

  void moveTo(long from) {
    next = from;
    inStep = false;
  }

  /** Of the packet that was read last. */
  long offset() {
    return offset;
  }

  /** Whether bytes that are no packets stood before that one. */
  boolean followsGap() {
    return followsGap;
  }

  /** Whether the file ends within a packet; once it has been read to its end. */
  boolean endsInAPacket() {
    return inStep && next < file.end();
  }

  /**
   * Goes to the first track's next PES packet that has a time; null if none starts before a limit.
   */
  @Nullable PesHeader nextTimed(TrackPids pids, long limit) throws IOException {
    for (TsPacket packet; (packet = next(limit)) != null; ) {
      PesHeader header = pids.place(packet, offset) == 0 ? PesHeader.of(packet) : null;
      if (header != null && header.isTimed()) {
        return header;
      }
    }
    return null;
  }

  /** Null if no more starts before a limit. */
  @Nullable TsPacket next(long limit) throws IOException {
    followsGap = false;
    for (; next < limit && next <= file.end() - TsPacket.SIZE; next++) {
      ByteBuffer bytes = file.bytes(next, inStep ? TsPacket.SIZE : IN_A_ROW * stride);
      if (inStep ? bytes.get(0) == TsPacket.SYNC : isInStep(bytes, 0, stride)) {
        inStep = true;
        offset = next;
        next += stride;
        return TsPacket.at(bytes, 0);
      }
      followsGap = true;
      inStep = false;
    }
    return null;
  }
}
