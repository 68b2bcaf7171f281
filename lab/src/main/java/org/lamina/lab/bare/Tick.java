package org.lamina.lab.bare;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.media.frame.Frame;
import org.lamina.media.rtp.RtpPacket;

/**
 * A tenth of a second of a title, ready for either kind of socket.
 *
 * @param first the first packet of each track
 */
record Tick(ByteBuf interleaved, List<Run> runs, Map<Integer, RtpPacket> first) {
  /** The kernel's limit is 64 KiB. */
  private static final int MOST_SEGMENTS = 40;

  record Packet(int track, RtpPacket rtp) {}

  /** Datagrams of one size but for the last, which leave with one pass through the kernel. */
  record Run(int track, ByteBuf bytes, int segment) {}

  /** Track n has the channel 2n. */
  static Tick of(List<Packet> packets) {
    int bytes = packets.stream().mapToInt(packet -> packet.rtp().array().length).sum();
    ByteBuf interleaved =
        PooledByteBufAllocator.DEFAULT.directBuffer(bytes + Frame.FRAMING * packets.size());
    ByteBuf plain = PooledByteBufAllocator.DEFAULT.directBuffer(bytes);
    List<Run> runs = new ArrayList<>();
    Map<Integer, RtpPacket> first = new HashMap<>();
    for (Packet packet : packets) {
      byte[] rtp = packet.rtp().array();
      first.putIfAbsent(packet.track(), packet.rtp());
      interleaved
          .writeByte('$')
          .writeByte(2 * packet.track())
          .writeShort(rtp.length)
          .writeBytes(rtp);
      plain.writeBytes(rtp);
      Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      int length = rtp.length;
      int segment = rtp.length;
      if (last != null && continues(last, packet)) {
        runs.remove(runs.size() - 1);
        length += last.bytes().readableBytes();
        segment = last.segment();
      }
      runs.add(new Run(packet.track(), plain.slice(plain.writerIndex() - length, length), segment));
    }
    return new Tick(interleaved, runs, first);
  }

  private static boolean continues(Run run, Packet packet) {
    int bytes = run.bytes().readableBytes();
    return run.track() == packet.track()
        && bytes % run.segment() == 0
        && bytes / run.segment() < MOST_SEGMENTS
        && packet.rtp().array().length <= run.segment();
  }
}
