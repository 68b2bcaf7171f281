package org.lamina.media.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Finds the access units in frames. {@link Packetizer} does the reverse. */
public final class Depacketizer {
  private Depacketizer() {}

  /**
   * The units in one track's frames, both in the order of decoding. RTP carries no decode times, so
   * the units get the presentation times in rising order, all made so much earlier that no unit is
   * decoded after it is shown.
   */
  public static List<AccessUnit> units(Track track, List<Frame> frames) {
    PayloadFormat format = PayloadFormat.of(track);
    List<AccessUnit> units = new ArrayList<>();
    for (int from = 0, to; from < frames.size(); from = to) {
      Frame first = frames.get(from);
      List<RtpPacket> packets = new ArrayList<>();
      for (to = from; to < frames.size() && frames.get(to).ticks() == first.ticks(); to++) {
        packets.addAll(frames.get(to).packets());
      }
      List<byte[]> parts = format.parts(packets);
      int partsInUnit = !parts.isEmpty() && format.ticksOf(parts.get(0)) > 0 ? 1 : parts.size();
      boolean randomAccess = !track.isVideo() || first.role().startsGop();
      double elapsed = 0;
      for (int i = 0; i < parts.size(); i += partsInUnit) {
        long ticks = first.ticks() + Math.round(elapsed);
        units.add(
            new AccessUnit(track, ticks, ticks, randomAccess, parts.subList(i, i + partsInUnit)));
        elapsed += format.ticksOf(parts.get(i));
      }
    }
    return withDecodeTimes(units);
  }

  private static List<AccessUnit> withDecodeTimes(List<AccessUnit> units) {
    long[] rising = units.stream().mapToLong(AccessUnit::ticks).sorted().toArray();
    long delay =
        IntStream.range(0, rising.length)
            .mapToLong(i -> rising[i] - units.get(i).ticks())
            .max()
            .orElse(0);
    List<AccessUnit> timed = new ArrayList<>();
    for (AccessUnit unit : units) {
      timed.add(
          new AccessUnit(
              unit.track(),
              unit.ticks(),
              rising[timed.size()] - delay,
              unit.randomAccess(),
              unit.parts()));
    }
    return timed;
  }
}
