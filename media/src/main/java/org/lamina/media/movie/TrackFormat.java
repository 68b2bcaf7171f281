package org.lamina.media.movie;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.media.sdp.Track;

/**
 * A track's format, as SDP names it and as a file stores it.
 *
 * @param parameterSets those that its parameters have, for video
 * @param pcm null unless it is sound with no frames, which may be cut after any sample
 */
public record TrackFormat(
    Kind kind,
    String rtpmap,
    String parameters,
    SampleLayout layout,
    List<byte[]> parameterSets,
    @Nullable Pcm pcm) {
  /** In the order in which a title has its tracks. */
  public enum Kind {
    VIDEO("video"),
    AUDIO("sound"),
    TEXT("subtitle");

    private final String word;

    Kind(String word) {
      this.word = word;
    }

    /** For messages. */
    public String word() {
      return word;
    }
  }

  /**
   * Sound with no frames.
   *
   * @param bytes that the file has for one instant of all channels
   * @param perPacket how many instants a packet takes
   */
  public record Pcm(int rate, int bytes, int perPacket) {}

  /** Subtitles whose layout gives one part, of plain text in UTF-8. */
  public static TrackFormat text(SampleLayout layout) {
    return new TrackFormat(Kind.TEXT, Track.TEXT + "/1000", "", layout, List.of(), null);
  }

  public boolean isVideo() {
    return kind == Kind.VIDEO;
  }

  public boolean isText() {
    return kind == Kind.TEXT;
  }

  /** In upper case. */
  public String encoding() {
    return rtpmap.substring(0, rtpmap.indexOf('/')).toUpperCase(Locale.ROOT);
  }

  /** Whether a description would be the same for both. */
  public boolean isDescribedAs(TrackFormat other) {
    return rtpmap.equals(other.rtpmap) && parameters.equals(other.parameters);
  }

  public TrackFormat stored(SampleLayout other) {
    return new TrackFormat(kind, rtpmap, parameters, other, parameterSets, pcm);
  }
}
