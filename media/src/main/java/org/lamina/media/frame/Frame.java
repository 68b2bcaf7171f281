package org.lamina.media.frame;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * The RTP packets of one picture, or one packet of a track that is not video, ready to send: each
 * has the four bytes of interleaved framing before it.
 *
 * @param ticks the presentation time in the track's clock; it does not wrap
 * @param time the same in microseconds
 * @param fingerprint see {@link FrameInspector#fingerprint}
 * @param data holds the packets; shared between threads, so read by absolute index only
 * @param checksum the CRC-32C of packets in a mapped file, which shows any damage to the file
 *     later; else {@link #IN_MEMORY}
 */
public record Frame(
    int track,
    long ticks,
    long time,
    FrameRole role,
    int fingerprint,
    ByteBuffer data,
    int offset,
    int length,
    long checksum) {
  public static final long IN_MEMORY = -1;
  public static final int FRAMING = RtpPacket.FRAMING;

  /** A frame whose packets are in memory, and so cannot change. */
  public Frame(
      int track,
      long ticks,
      long time,
      FrameRole role,
      int fingerprint,
      ByteBuffer data,
      int offset,
      int length) {
    this(track, ticks, time, role, fingerprint, data, offset, length, IN_MEMORY);
  }

  /**
   * A frame with a copy of some packets.
   *
   * @param index of the track in its title
   * @param seen has inspected the packets
   */
  public static Frame of(
      int index, Track track, long ticks, FrameInspector seen, List<RtpPacket> packets) {
    ByteBuffer data = framed(packets);
    return new Frame(
        index,
        ticks,
        track.micros(ticks),
        seen.role(),
        seen.fingerprint(),
        data,
        0,
        data.capacity());
  }

  /** One packet with no payload. */
  public static Frame empty(int index, Track track, long time) {
    ByteBuffer data = framed(List.of(RtpPacket.header(track.payloadType(), 0)));
    return new Frame(index, track.ticks(time), time, FrameRole.PLAIN, 0, data, 0, data.capacity());
  }

  /** The {@link #length} of a frame with these packets. */
  public static int lengthOf(List<RtpPacket> packets) {
    return packets.stream().mapToInt(packet -> FRAMING + packet.array().length).sum();
  }

  /** Packets in one buffer, each behind its framing. */
  public static ByteBuffer framed(List<RtpPacket> packets) {
    ByteBuffer data = ByteBuffer.allocate(lengthOf(packets));
    for (RtpPacket packet : packets) {
      data.put((byte) '$')
          .put((byte) 0)
          .putShort((short) packet.array().length)
          .put(packet.array());
    }
    return data;
  }

  /** The same frame in other packets. */
  public Frame in(List<RtpPacket> packets) {
    ByteBuffer other = framed(packets);
    return new Frame(track, ticks, time, role, fingerprint, other, 0, other.capacity());
  }

  public Landmark landmark() {
    return new Landmark(new MediaTime(time), fingerprint);
  }

  public Frame at(Track clock, long newTicks) {
    return new Frame(
        track, newTicks, clock.micros(newTicks), role, fingerprint, data, offset, length, checksum);
  }

  /** Copies of its packets, with the numbers that they were stored with. */
  public List<RtpPacket> packets() {
    List<RtpPacket> packets = new ArrayList<>();
    ByteBuffer copy = ByteBuffer.allocate(length);
    copyChecked(copy, 0);
    for (int at = 0; at < length; ) {
      byte[] packet = new byte[Short.toUnsignedInt(copy.getShort(at + 2))];
      copy.get(at + FRAMING, packet);
      packets.add(RtpPacket.parse(packet).orElseThrow());
      at += FRAMING + packet.length;
    }
    return packets;
  }

  /**
   * Copies the packets to an index of a buffer, and gives them a receiver's numbering.
   *
   * @param sequence that of the first packet
   * @return how many packets there are
   */
  public int copyTo(ByteBuffer out, int index, int channel, int sequence, int timestamp, int ssrc) {
    copyChecked(out, index);
    int packets = 0;
    for (int at = index;
        at < index + length;
        at += FRAMING + Short.toUnsignedInt(out.getShort(at + 2))) {
      out.put(at + 1, (byte) channel);
      out.putShort(at + FRAMING + 2, (short) (sequence + packets++));
      out.putInt(at + FRAMING + 4, timestamp);
      out.putInt(at + FRAMING + 8, ssrc);
    }
    return packets;
  }

  /** The copy is checked, because that is what leaves, and the file may change at any moment. */
  public void copyChecked(ByteBuffer out, int index) {
    out.put(index, data, offset, length);
    if (checksum != IN_MEMORY) {
      int position = out.position();
      int limit = out.limit();
      CRC32C copied = new CRC32C();
      copied.update(out.limit(index + length).position(index));
      out.limit(limit).position(position);
      if (copied.getValue() != checksum) {
        throw new DamagedFrame();
      }
    }
  }
}
