package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Opus, a packet in each payload (RFC 7587). */
public record OpusPackets() implements PayloadFormat {
  /** The parameter that has the content of a file's {@code dOps} box, in hexadecimal. */
  public static final String HEADER = "x-dops";

  /** Stereo at 48 kHz, as which any stream of RFC 7587 decodes. */
  private static final String USUAL_HEADER = "000200000000bb80000000";

  /** How long a packet lasts at 48 kHz, by its first two bytes (RFC 6716 section 3.1). */
  public static int ticks(byte[] packet) {
    if (packet.length == 0) {
      return 0;
    }
    int configuration = (packet[0] & 0xff) >> 3;
    int size = configuration & 3;
    int frame =
        configuration < 12
            ? (size == 3 ? 2880 : 480 << size)
            : configuration < 16 ? 480 << (size & 1) : 120 << size;
    return switch (packet[0] & 3) {
      case 0 -> frame;
      case 1, 2 -> 2 * frame;
      default -> packet.length < 2 ? 0 : (packet[1] & 0x3f) * frame;
    };
  }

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
    return packets.stream()
        .map(packet -> NalUnits.bytes(packet.payload(), 0))
        .filter(packet -> packet.length > 0)
        .toList();
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> parts) {
    String stated = track.parameters().getOrDefault(HEADER, "");
    return List.of(
        HexFormat.of()
            .parseHex(stated.matches("(?:\\p{XDigit}{2}){11,300}") ? stated : USUAL_HEADER));
  }

  @Override
  public double ticksOf(byte[] part) {
    return ticks(part);
  }
}
