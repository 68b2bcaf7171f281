package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * AAC in the mode AAC-hbr (RFC 3640 section 3.3.6). A payload has the length of its headers in
 * bits, a header of 16 bits with each frame's size, and the frames or a fragment of one.
 */
record AacPayloads(Track track) implements PayloadFormat {
  private static final int HEADER_BITS = 16;
  private static final int INDEX_BITS = 3;

  static boolean isFormatOf(Track track) {
    return track.isAudio()
        && track.encoding().equals("MPEG4-GENERIC")
        && "13".equals(track.parameters().get("sizelength"))
        && "3".equals(track.parameters().get("indexlength"));
  }

  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    return List.of(
        ByteBuffer.allocate(2 * Short.BYTES + part.length)
            .putShort((short) HEADER_BITS)
            .putShort((short) (part.length << INDEX_BITS))
            .put(part)
            .flip());
  }

  @Override
  public int storedLength(int partLength) {
    return PACKET_OVERHEAD + 2 * Short.BYTES + partLength;
  }

  /** A frame that lacks a fragment is left out. */
  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    List<byte[]> frames = new ArrayList<>();
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    for (RtpPacket packet : packets) {
      ByteBuffer payload = packet.payload();
      int count = payload.limit() < 2 ? 0 : Short.toUnsignedInt(payload.getShort(0)) / HEADER_BITS;
      int at = Short.BYTES * (1 + count);
      for (int i = 1; i <= count && at < payload.limit(); i++) {
        int size = Short.toUnsignedInt(payload.getShort(Short.BYTES * i)) >> INDEX_BITS;
        int length = Math.max(0, Math.min(size - frame.size(), payload.limit() - at));
        frame.writeBytes(NalUnits.bytes(payload.slice(at, length), 0));
        at += length;
        if (frame.size() == size) {
          frames.add(frame.toByteArray());
          frame.reset();
        }
      }
    }
    return frames;
  }

  @Override
  public List<byte[]> configuration(Track described, List<byte[]> parts) {
    String config = described.parameters().getOrDefault("config", "");
    return config.matches("(?:\\p{XDigit}{2})++")
        ? List.of(HexFormat.of().parseHex(config))
        : List.of();
  }

  @Override
  public double ticksOf(byte[] part) {
    String stated = track.parameters().getOrDefault("constantduration", "");
    return stated.matches("[1-9]\\d{0,5}") ? Integer.parseInt(stated) : 1024;
  }
}
