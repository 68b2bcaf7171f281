package org.lamina.lab.net;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The packets of one stream that share a timestamp.
 *
 * @param ticks since the stream's first frame
 */
public record CapturedFrame(int ticks, List<Packet> packets) {
  public static final double VIDEO_TICKS_PER_SECOND = 90_000;

  /** The frames of one viewing's track, in the order sent. */
  public static List<CapturedFrame> allOf(List<Packet> packets, int type) {
    Map<Integer, List<Packet>> byStamp = new LinkedHashMap<>();
    for (Packet packet : packets) {
      if (packet.carries(type)) {
        byStamp.computeIfAbsent(packet.stamp(), stamp -> new ArrayList<>()).add(packet);
      }
    }
    int first = byStamp.keySet().stream().findFirst().orElse(0);
    return byStamp.entrySet().stream()
        .map(frame -> new CapturedFrame(frame.getKey() - first, frame.getValue()))
        .toList();
  }

  /** When its last packet was seen. */
  public double seconds() {
    return packets.get(packets.size() - 1).seconds();
  }
}
