package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** A format that Lamina cannot read: each payload is a part. */
record OpaquePayloads() implements PayloadFormat {
  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    return List.of(ByteBuffer.wrap(part));
  }

  @Override
  public int storedLength(int partLength) {
    return PACKET_OVERHEAD + partLength;
  }

  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    return packets.stream().map(packet -> NalUnits.bytes(packet.payload(), 0)).toList();
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> parts) {
    return List.of();
  }
}
