package org.lamina.media.ts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;

/** Probes a transport stream for sound that differs from its start, as a broadcast's often does. */
final class SoundSurvey {
  private static final int PROBES = 16;
  private static final int PAGE = 8 << 10;

  /** A third of a second at 25 Mbit/s. */
  private static final int MAX_PROBE = 1 << 20;

  private static final long MAX_SCANNED = 256 << 20;

  private SoundSurvey() {}

  /**
   * Also at some offsets, such as those of joints. A file of sound alone is read whole, if it is
   * small.
   */
  static boolean findsChange(
      MediaFile file, long end, int stride, TrackPids pids, List<Long> offsets) throws IOException {
    var packets = new PacketReader(new FileWindow(file, end, PAGE), stride);
    if (!pids.tracks().get(0).codec().isVideo() && end <= MAX_SCANNED) {
      return differs(packets, pids, end, false);
    }
    List<Long> places = new ArrayList<>(offsets);
    LongStream.range(1, PROBES).forEach(i -> places.add(end / PROBES * i));
    for (long from : places) {
      packets.moveTo(from);
      if (differs(packets, pids, from + MAX_PROBE, true)) {
        return true;
      }
    }
    return false;
  }

  /** By the first frame of each PES packet before a limit, or only once for each track. */
  private static boolean differs(PacketReader packets, TrackPids pids, long limit, boolean once)
      throws IOException {
    List<TsTrack> unseen = new ArrayList<>(pids.tracks());
    unseen.removeIf(track -> track.codec().isVideo());
    for (TsPacket packet; !unseen.isEmpty() && (packet = packets.next(limit)) != null; ) {
      PesHeader header = PesHeader.of(packet);
      int place = pids.place(packet, packets.offset());
      if (header != null && place >= 0 && unseen.contains(pids.tracks().get(place))) {
        TsTrack track = pids.tracks().get(place);
        StreamCodec.Framing frame =
            track.codec().frame(FileWindow.array(packet.payload()), header.length());
        if (frame != null && frame.configuration() != track.configuration()) {
          return true;
        }
        if (once) {
          unseen.remove(track);
        }
      }
    }
    return false;
  }
}
