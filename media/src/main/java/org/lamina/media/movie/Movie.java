package org.lamina.media.movie;

import java.util.List;
import org.lamina.media.Refusal;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;

/** One version of a file as a title. It holds no file open: a {@link MovieReader} is given one. */
public record Movie(String stamp, Container container, Sdp sdp) {
  private static final int FIRST_PAYLOAD_TYPE = 96;

  /** The heap that a movie takes apart from its indexes and texts, rounded up. */
  private static final int FIXED_BYTES = 4096;

  public static Movie of(String stamp, Container container) throws UnplayableFile {
    return new Movie(stamp, container, describe(container.tracks(), container.end(), stamp));
  }

  /** The parameters are held once more in each form of the description. */
  public int heapBytes() {
    return FIXED_BYTES + container.heapBytes() + 6 * sdp.description().media().length();
  }

  /**
   * The stamp stands in the format line, which players pass over, so that a new file is a new
   * edition.
   */
  private static Sdp describe(List<MovieTrack> tracks, long end, String stamp)
      throws UnplayableFile {
    StringBuilder text = new StringBuilder("a=range:npt=0-" + new MediaTime(end) + "\n");
    for (int i = 0; i < tracks.size(); i++) {
      TrackFormat format = tracks.get(i).format();
      int type = FIRST_PAYLOAD_TYPE + i;
      text.append("m=" + format.kind() + " 0 RTP/AVP " + type + "\n")
          .append("a=rtpmap:" + type + " " + format.rtpmap() + "\n")
          .append("a=fmtp:" + type + " " + format.parameters() + ";x-file=" + stamp)
          .append(SkippedStart.parameter(tracks.get(i).skipped()) + "\n");
    }
    try {
      Sdp sdp = Sdp.parse(text.toString());
      if (sdp.duration() == null) {
        throw UnplayableFile.damaged();
      }
      return sdp;
    } catch (Refusal unreadable) {
      throw UnplayableFile.damaged();
    }
  }
}
