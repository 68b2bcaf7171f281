package org.lamina.lab.net;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The RTP that a router was offered for its far host, what it passed on, and the RTCP in return.
 */
public final class Capture {
  private record Report(double seconds, int aboutSsrc) {}

  private static final int RECEIVER_REPORT = 201;
  private static final int FEEDBACK = 205;
  private static final int NACK = 1;
  private static final int REPORT_BLOCK = 24;

  private final List<Packet> offered = new ArrayList<>();
  private final List<Packet> passed = new ArrayList<>();
  private final List<Report> reports = new ArrayList<>();
  private int nacks;

  /** Takes a line of tools/udp-tap. */
  void add(String line) {
    String[] fields = line.split(" ", -1);
    double seconds = Long.parseLong(fields[0]) / 1e9;
    boolean far = fields[1].equals(ShapedLink.Side.FAR.device());
    boolean in = fields[2].equals("in");
    ByteBuffer data = ByteBuffer.wrap(HexFormat.of().parseHex(fields[5]));
    // RFC 5761 section 4.
    boolean rtcp = (data.get(1) & 0xe0) == 0xc0;
    if (rtcp && far && in) {
      addRtcp(seconds, data);
    } else if (!rtcp && far != in) {
      (in ? offered : passed)
          .add(Packet.of(seconds, data, Integer.parseInt(fields[3]), Long.parseLong(fields[4])));
    }
  }

  /**
   * GStreamer opens its ports with random bytes, so an RTCP packet with a wrong length is ignored.
   */
  private void addRtcp(double seconds, ByteBuffer data) {
    int at = 0;
    while (at + 4 <= data.limit()) {
      int count = data.get(at) & 0x1f;
      int type = Byte.toUnsignedInt(data.get(at + 1));
      int end = at + 4 + 4 * Short.toUnsignedInt(data.getShort(at + 2));
      if (end > data.limit()) {
        return;
      }
      if (type == RECEIVER_REPORT && at + 8 + REPORT_BLOCK * count <= end) {
        for (int block = 0; block < count; block++) {
          reports.add(new Report(seconds, data.getInt(at + 8 + REPORT_BLOCK * block)));
        }
      } else if (type == FEEDBACK && count == NACK) {
        nacks++;
      }
      at = end;
    }
  }

  public List<Packet> offered() {
    return List.copyOf(offered);
  }

  public List<Packet> passed() {
    return List.copyOf(passed);
  }

  public int nacks() {
    return nacks;
  }

  /** When the receiver reports on the first video stream came. */
  public List<Double> videoReports() {
    return offered.stream()
        .filter(packet -> packet.type() == Packet.VIDEO)
        .limit(1)
        .flatMap(video -> reports.stream().filter(report -> report.aboutSsrc() == video.ssrc()))
        .map(Report::seconds)
        .toList();
  }

  /**
   * The share of the packets offered between two times that were not passed on; 1 if none was
   * offered.
   */
  public double loss(double fromSeconds, double toSeconds) {
    Set<Packet.Identity> through =
        passed.stream().map(Packet::identity).collect(Collectors.toSet());
    return offered.stream()
        .filter(packet -> packet.seconds() >= fromSeconds && packet.seconds() < toSeconds)
        .mapToInt(packet -> through.contains(packet.identity()) ? 0 : 1)
        .average()
        .orElse(1);
  }
}
