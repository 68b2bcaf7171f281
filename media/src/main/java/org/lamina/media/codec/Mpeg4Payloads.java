package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** MPEG-4 Part 2, whose frames may be cut anywhere (RFC 6416). */
record Mpeg4Payloads() implements PayloadFormat {
  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    List<ByteBuffer> pieces = new ArrayList<>();
    for (int at = 0; at < part.length; at += MAX_PAYLOAD) {
      pieces.add(ByteBuffer.wrap(part, at, Math.min(MAX_PAYLOAD, part.length - at)));
    }
    return pieces;
  }

  @Override
  public int storedLength(int partLength) {
    return partLength + PACKET_OVERHEAD * ((partLength + MAX_PAYLOAD - 1) / MAX_PAYLOAD);
  }

  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    packets.forEach(packet -> frame.writeBytes(NalUnits.bytes(packet.payload(), 0)));
    return List.of(frame.toByteArray());
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> parts) {
    Map<Integer, byte[]> sets = new HashMap<>(new Mpeg4ParameterSets(track).described());
    parts.forEach(part -> sets.putAll(Mpeg4ParameterSets.configuration(part)));
    return List.copyOf(sets.values());
  }

  /** Enough for the headers that usually stand before a key frame. */
  @Override
  public int headLength() {
    return 64;
  }

  @Override
  public boolean isHeadEnough(byte[] head) {
    var inspector = new Mpeg4Inspector();
    inspector.inspect(ByteBuffer.wrap(head));
    return inspector.role() != FrameRole.PLAIN;
  }
}
