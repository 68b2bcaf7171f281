package org.lamina.adapter.udp;

import static org.lamina.media.rtp.RtpPacket.FRAMING;

import io.netty.buffer.ByteBuf;

/** Prepares packets for segmentation offload, in which many pass through the kernel as one. */
public final class OffloadBatches {
  /** Linux takes 64 segments, in what one datagram could hold. */
  private static final int MOST_SEGMENTS = 64;

  private static final int MOST_BYTES = 65_000;

  private OffloadBatches() {}

  /** The size of the next packet of a buffer in interleaved framing. */
  public static int nextSize(ByteBuf framed) {
    return framed.getUnsignedShort(framed.readerIndex() + 2);
  }

  /**
   * Reads the next packet, and those after it that have its channel and its size; the last may be
   * shorter. They are moved together, in place, to follow the first one's framing.
   *
   * @return the bytes that they take there
   */
  public static int join(ByteBuf framed) {
    int start = framed.readerIndex() + FRAMING;
    int channel = framed.getByte(start - 3);
    int size = nextSize(framed);
    int joined = size;
    framed.skipBytes(FRAMING + size);
    for (int count = 1;
        count < MOST_SEGMENTS && joined == count * size && framed.isReadable();
        count++) {
      int at = framed.readerIndex();
      int next = nextSize(framed);
      if (framed.getByte(at + 1) != channel || next > size || joined + next > MOST_BYTES) {
        break;
      }
      framed.setBytes(start + joined, framed, at + FRAMING, next).skipBytes(FRAMING + next);
      joined += next;
    }
    return joined;
  }
}
