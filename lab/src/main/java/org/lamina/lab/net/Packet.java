package org.lamina.lab.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * An RTP packet that was seen.
 *
 * @param seconds when, on the clock of {@link Tap#now}
 * @param checksum CRC-32 of all behind the fixed header
 */
public record Packet(
    double seconds, int type, int ssrc, short sequence, int stamp, int bytes, long checksum) {
  /** The payload types that tools/rtsp-origin gives the clips' tracks. */
  public static final int VIDEO = 96;

  public static final int AUDIO = 97;

  private static final int HEADER = 12;

  /** What is the same wherever and whenever a packet is seen. */
  public record Identity(int ssrc, short sequence, int stamp, long checksum) {}

  static Packet of(double seconds, ByteBuffer header, int bytes, long checksum) {
    return new Packet(
        seconds,
        header.get(1) & 0x7f,
        header.getInt(8),
        header.getShort(2),
        header.getInt(4),
        bytes,
        checksum);
  }

  /** The whole packets of a file in which each stands behind its length (RFC 4571). */
  public static List<Packet> allIn(Path file) throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(Files.readAllBytes(file));
    List<Packet> packets = new ArrayList<>();
    while (rest.remaining() >= Short.BYTES) {
      int bytes = Short.toUnsignedInt(rest.getShort());
      if (bytes > rest.remaining()) {
        break;
      }
      CRC32 checksum = new CRC32();
      checksum.update(rest.slice(rest.position() + HEADER, bytes - HEADER));
      packets.add(of(0, rest.slice(), bytes, checksum.getValue()));
      rest.position(rest.position() + bytes);
    }
    return packets;
  }

  /** Whether it carries some of a track: a packet with no payload does not. */
  public boolean carries(int payloadType) {
    return type == payloadType && bytes > HEADER;
  }

  public Identity identity() {
    return new Identity(ssrc, sequence, stamp, checksum);
  }
}
