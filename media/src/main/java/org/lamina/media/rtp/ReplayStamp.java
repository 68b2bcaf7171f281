package org.lamina.media.rtp;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/**
 * The RTP header extension of ONVIF's replay (Streaming Specification 6.3), which the first packet
 * of each frame has.
 *
 * @param time when the frame was recorded
 * @param flags any of {@link #CLEAN}, {@link #DISCONTINUOUS} and {@link #TERMINAL}
 * @param cseq the low byte of the CSeq of the PLAY that it answers
 */
public record ReplayStamp(Instant time, int flags, int cseq) {
  public static final int CLEAN = 0x80;
  public static final int DISCONTINUOUS = 0x20;
  public static final int TERMINAL = 0x10;

  private static final short PROFILE = (short) 0xabac;
  private static final int LENGTH = 16;
  private static final long SECONDS_1900_TO_1970 = 2_208_988_800L;

  /**
   * Empty if the packet has none.
   *
   * @param near a time within 68 years of the frame's, since NTP's seconds wrap
   */
  public static Optional<ReplayStamp> of(RtpPacket packet, Instant near) {
    ByteBuffer extension = packet.extension();
    if (extension.limit() < LENGTH || extension.getShort(0) != PROFILE) {
      return Optional.empty();
    }
    int apart = extension.getInt(4) - (int) (near.getEpochSecond() + SECONDS_1900_TO_1970);
    long nanos = (Integer.toUnsignedLong(extension.getInt(8)) * 1_000_000_000 + (1L << 31)) >> 32;
    return Optional.of(
        new ReplayStamp(
            Instant.ofEpochSecond(near.getEpochSecond() + apart, nanos),
            extension.get(12) & 0xff,
            extension.get(13) & 0xff));
  }

  /** The packet without a stamp. What JPEG appends to one stays, as an extension of its own. */
  public static RtpPacket remove(RtpPacket packet) {
    ByteBuffer extension = packet.extension();
    return extension.limit() >= LENGTH && extension.getShort(0) == PROFILE
        ? packet.withExtension(extension.slice(LENGTH, extension.limit() - LENGTH))
        : packet;
  }

  /** The packet with this stamp, unless it has an extension already, or no room for one. */
  public RtpPacket addTo(RtpPacket packet) {
    if (packet.extension().hasRemaining() || packet.array().length + LENGTH > 0xffff) {
      return packet;
    }
    return packet.withExtension(
        ByteBuffer.allocate(LENGTH)
            .putShort(PROFILE)
            .putShort((short) 3)
            .putInt((int) (time.getEpochSecond() + SECONDS_1900_TO_1970))
            .putInt((int) (((long) time.getNano() << 32) / 1_000_000_000))
            .put((byte) flags)
            .put((byte) cseq)
            .clear());
  }
}
