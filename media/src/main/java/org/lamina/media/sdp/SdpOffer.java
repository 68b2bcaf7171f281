package org.lamina.media.sdp;

import java.util.List;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;

/** Writes the session description that a viewer gets in answer to DESCRIBE. */
public final class SdpOffer {
  private SdpOffer() {}

  /**
   * A track's control URL is the title's with {@code /trackID=n} after the path. Players disagree
   * on how a relative one joins a query, so with a query it is given whole.
   *
   * @param url by which the viewer asked for the title
   * @param toNode whether it is another node, which is also given labels and what players cannot
   *     read
   */
  public static String write(Title title, String url, RetransmissionOffer repair, boolean toNode)
      throws Refusal {
    String[] parts = url.split("(?=\\?)", 2);
    boolean query = parts.length > 1;
    MediaTime duration = title.description().duration();
    Sdp described = Sdp.of(title.description());
    String nowhere = url.contains("://[") ? "IN IP6 ::" : "IN IP4 0.0.0.0";
    StringBuilder sdp =
        new StringBuilder("v=0\r\no=- ")
            .append(title.edition().getLeastSignificantBits() >>> 2)
            .append(" 1 " + nowhere + "\r\ns=Lamina\r\nc=" + nowhere + "\r\nt=0 0\r\na=control:")
            .append(query ? url : "*")
            .append("\r\na=range:")
            .append(new NptRange(duration == null ? null : MediaTime.ZERO, duration))
            .append("\r\n")
            .append(described.clockLine());
    List<Track> tracks = described.tracks();
    for (int i = 0; i < tracks.size(); i++) {
      if (!toNode
          && !tracks.get(i).isForPlayers()
          && tracks.stream().anyMatch(Track::isForPlayers)) {
        continue;
      }
      String section = repair.section(tracks, i);
      sdp.append(toNode ? section : Description.withoutLabels(section))
          .append("a=control:")
          .append(query ? parts[0] + "/trackID=" + i + parts[1] : "trackID=" + i)
          .append("\r\n");
    }
    return sdp.toString();
  }
}
