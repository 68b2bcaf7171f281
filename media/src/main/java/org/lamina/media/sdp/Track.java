package org.lamina.media.sdp;

import java.util.Map;
import org.lamina.media.title.FileStamp;

/**
 * One RTP stream of a title.
 *
 * @param kind {@code video}, {@code audio}, {@code application} and so on
 * @param encoding the payload format's name in upper case
 * @param clockRate timestamp ticks in a second
 * @param parameters those of the format line, by lower-case name
 * @param control the origin's control attribute, or empty
 * @param section the lines that describe the media itself, and nothing of the origin or session
 */
public record Track(
    String kind,
    String encoding,
    int clockRate,
    Map<String, String> parameters,
    String control,
    String section) {

  /** The encoding of subtitles. */
  public static final String TEXT = "X-LAMINA-TEXT";

  /** The parameter that has the stamp of a track's file. */
  public static final String FILE = FileStamp.PARAMETER;

  public boolean isVideo() {
    return kind.equals("video");
  }

  public boolean isAudio() {
    return kind.equals("audio");
  }

  /** Whether it has the cues of subtitles, as only a node sends them. */
  public boolean isText() {
    return encoding.equals(TEXT);
  }

  /** Whether RTSP players are offered it. Nodes get every track. */
  public boolean isForPlayers() {
    return !isText() && !(encoding.equals("MULTIOPUS") && isOfAFile());
  }

  /** Whether a node made its packets from a file, whose version the format line then names. */
  public boolean isOfAFile() {
    return parameters.containsKey(FILE);
  }

  public TrackLabel label() {
    return TrackLabel.of(section);
  }

  /** The last word of the section's first line. */
  public int payloadType() {
    String first = section.substring(0, section.indexOf('\r'));
    return Integer.parseInt(first.substring(first.lastIndexOf(' ') + 1));
  }

  /** The tick nearest to a time. */
  public long ticks(long micros) {
    return Math.floorDiv(micros, 1_000_000) * clockRate
        + (Math.floorMod(micros, 1_000_000) * (long) clockRate + 500_000) / 1_000_000;
  }

  /** The microsecond nearest to a tick. */
  public long micros(long ticks) {
    return Math.floorDiv(ticks, clockRate) * 1_000_000
        + (Math.floorMod(ticks, clockRate) * 1_000_000L + clockRate / 2) / clockRate;
  }
}
