package org.lamina.adapter.source.rtsp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** The first packets of each track of a session, by which another session's are checked. */
final class FirstPackets {
  /** Rounding at a higher speed moves a timestamp by less; a wrong reading, by far more. */
  private static final long TOLERANCE_MICROS = 1000;

  private static final long LENGTH_MICROS = 1_000_000;

  private final List<Track> tracks;
  private final List<List<RtpPacket>> packets;

  FirstPackets(List<Track> tracks) {
    this.tracks = tracks;
    packets = Stream.<List<RtpPacket>>generate(ArrayList::new).limit(tracks.size()).toList();
  }

  void add(int track, RtpPacket packet) {
    packets.get(track).add(packet);
  }

  boolean isLongEnough() {
    return everyTrack(
        track ->
            !packets.get(track).isEmpty()
                && tracks.get(track).micros(elapsed(track, packets.get(track).size() - 1))
                    >= LENGTH_MICROS);
  }

  boolean isAsLongAs(FirstPackets other) {
    return everyTrack(track -> packets.get(track).size() >= other.packets.get(track).size());
  }

  /** Whether it starts with a model's packets, at the model's times once its own are stretched. */
  boolean repeats(FirstPackets model, double stretch) {
    return isAsLongAs(model)
        && everyTrack(
            track ->
                IntStream.range(0, model.packets.get(track).size())
                    .allMatch(index -> repeats(model, stretch, track, index)));
  }

  int trackCount() {
    return tracks.size();
  }

  int firstTimestamp(int track) {
    return packets.get(track).get(0).timestamp();
  }

  private boolean repeats(FirstPackets model, double stretch, int track, int index) {
    long off = Math.round(stretch * elapsed(track, index)) - model.elapsed(track, index);
    return Math.abs(tracks.get(track).micros(off)) <= TOLERANCE_MICROS
        && packets
            .get(track)
            .get(index)
            .payload()
            .equals(model.packets.get(track).get(index).payload());
  }

  private int elapsed(int track, int index) {
    return packets.get(track).get(index).timestamp() - firstTimestamp(track);
  }

  private boolean everyTrack(IntPredicate test) {
    return IntStream.range(0, tracks.size()).allMatch(test);
  }
}
