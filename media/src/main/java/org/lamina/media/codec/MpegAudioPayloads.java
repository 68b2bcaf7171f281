package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** MP3 and MP2 (RFC 2250 section 3.5): four bytes with a fragment's offset, and then frames. */
record MpegAudioPayloads(Track track) implements PayloadFormat {
  private static final int HEADER = 4;

  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    return List.of(ByteBuffer.allocate(HEADER + part.length).putInt(0).put(part).flip());
  }

  @Override
  public int storedLength(int partLength) {
    return PACKET_OVERHEAD + HEADER + partLength;
  }

  /** A frame that lacks a fragment is left out. */
  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    packets.stream()
        .map(RtpPacket::payload)
        .filter(payload -> payload.limit() > HEADER)
        .forEach(payload -> joined.writeBytes(NalUnits.bytes(payload, HEADER)));
    byte[] bytes = joined.toByteArray();
    List<byte[]> frames = new ArrayList<>();
    for (int at = 0; at < bytes.length; ) {
      int length = MpegAudioHeader.at(bytes, at).map(MpegAudioHeader::length).orElse(0);
      if (length == 0 || length > bytes.length - at) {
        break;
      }
      frames.add(Arrays.copyOfRange(bytes, at, at + length));
      at += length;
    }
    return frames;
  }

  @Override
  public List<byte[]> configuration(Track described, List<byte[]> parts) {
    return parts.stream().limit(1).map(frame -> Arrays.copyOf(frame, Integer.BYTES)).toList();
  }

  @Override
  public double ticksOf(byte[] part) {
    return MpegAudioHeader.at(part, 0)
        .map(header -> header.micros() * track.clockRate() / 1e6)
        .orElse(0.0);
  }
}
