package org.lamina.media.ts;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;

/** Probes a transport stream for sound that differs from its start, as a broadcast's often does. */
final class SoundSurvey {
  private static final int PROBES = 16;
  private static final int PAGE = 8 << 10;

  /** A third of a second at 25 Mbit/s. */
  private static final int MAX_PROBE = 1 << 20;

  private SoundSurvey() {}

  static boolean findsChange(MediaFile file, long end, int stride, List<TsTrack> tracks)
      throws IOException {
    var packets = new PacketReader(new FileWindow(file, end, PAGE), stride);
    for (int i = 1; i < PROBES; i++) {
      Map<Integer, TsTrack> unseen = new HashMap<>();
      tracks.stream()
          .filter(track -> !track.codec().isVideo())
          .forEach(track -> unseen.put(track.pid(), track));
      long from = end / PROBES * i;
      packets.moveTo(from);
      for (TsPacket packet;
          !unseen.isEmpty() && (packet = packets.next(from + MAX_PROBE)) != null; ) {
        PesHeader header = PesHeader.of(packet);
        TsTrack track = header == null ? null : unseen.remove(packet.pid());
        if (header != null && track != null) {
          StreamCodec.Framing frame =
              track.codec().frame(FileWindow.array(packet.payload()), header.length());
          if (frame != null && frame.configuration() != track.configuration()) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
