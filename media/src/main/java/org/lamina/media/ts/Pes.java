package org.lamina.media.ts;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.StoredSample;

/**
 * The payload of a PES packet that has a time, with that of any after it that have none.
 *
 * @param start the offset of its first transport packet
 * @param end the offset after its last
 */
record Pes(int pid, PesHeader header, long start, long end, ByteBuffer payload) {
  /** Gathers one stream's packets. */
  static final class Assembler {
    private static final int MAX_SPAN = 64 << 20;

    private final ByteArrayOutputStream payload = new ByteArrayOutputStream();
    private @Nullable PesHeader header;
    private int pid;
    private long start;
    private long end;
    private boolean endsFull;

    /** Takes the packet at an offset, and returns what it shows to be complete. */
    @Nullable Pes add(TsPacket packet, long offset) throws UnplayableFile {
      PesHeader next = PesHeader.of(packet);
      Pes complete = null;
      if (next != null && next.isTimed()) {
        complete = take();
        header = next;
        pid = packet.pid();
        start = offset;
      }
      if (header != null && packet.payload().hasRemaining()) {
        append(packet, payload);
        end = offset + TsPacket.SIZE;
        endsFull = packet.payload().limit() == TsPacket.FULL_PAYLOAD;
        StoredSample.checked(payload.size());
        if (end - start > MAX_SPAN) {
          throw UnplayableFile.damagedAt(start);
        }
      }
      return complete;
    }

    /**
     * Whether more is due: by the length that is stated, or else as no stuffing has marked the end
     * and the stream had the last packet before an offset.
     */
    boolean mayGoOn(long offset) {
      return header != null
          && (header.payloadLength() >= 0
              ? payload.size() < header.payloadLength()
              : endsFull && end == offset);
    }

    /** What has been gathered, which is then forgotten; null if nothing. */
    @Nullable Pes take() {
      Pes gathered =
          header == null
              ? null
              : new Pes(pid, header, start, end, ByteBuffer.wrap(payload.toByteArray()));
      header = null;
      payload.reset();
      return gathered;
    }
  }

  /** The payload of one stream in a range of whole packets. */
  static byte[] payloadIn(byte[] range, int pid, int stride) {
    var payload = new ByteArrayOutputStream();
    for (int at = 0; at + TsPacket.SIZE <= range.length; at += stride) {
      TsPacket packet = TsPacket.at(ByteBuffer.wrap(range), at);
      if (packet.pid() == pid) {
        append(packet, payload);
      }
    }
    return payload.toByteArray();
  }

  private static void append(TsPacket packet, ByteArrayOutputStream to) {
    PesHeader header = PesHeader.of(packet);
    int skipped = header == null ? 0 : header.length();
    to.write(
        packet.payload().array(),
        packet.payload().arrayOffset() + skipped,
        packet.payload().limit() - skipped);
  }
}
