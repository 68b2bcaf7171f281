package org.lamina.media.hls;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.fmp4.SoundFormat;
import org.lamina.media.fmp4.VideoEntries;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;

/**
 * What the segments of one media playlist hold.
 *
 * @param layers of the lead track's pictures; 0 for none
 * @param track the index of its sound or text, or {@link #NONE}
 * @param forBrowser whether it is made for Media Source Extensions, which stop where a track has
 *     nothing: a still picture and silence stand in there. See also {@link
 *     org.lamina.media.codec.OpenGopMarking}
 */
public record Rendition(Kind kind, int layers, int track, boolean forBrowser) {
  public static final int NONE = -1;
  static final Rendition KEY_FRAMES = new Rendition(Kind.KEY_FRAMES, 1, NONE, false);

  private static final Pattern NAME = Pattern.compile("([mkpt])([0-4])(?:t(\\d{1,2}))?(b?)");

  /** The forms of segments. */
  public enum Kind {
    MP4("m", "m4s", "video/mp4"),
    /** One key frame in each, for an I-frame playlist. */
    KEY_FRAMES("k", "m4s", "video/mp4"),
    /** MP3 as packed audio (RFC 8216 section 3.4), since Chromium takes none in MP4. */
    PACKED("p", "mp3", "audio/mpeg"),
    TEXT("t", "vtt", "text/vtt; charset=utf-8");

    private final String letter;
    private final String extension;
    private final String mediaType;

    Kind(String letter, String extension, String mediaType) {
      this.letter = letter;
      this.extension = extension;
      this.mediaType = mediaType;
    }

    /** What carries a track of sound or text; empty if browsers have no decoder for it. */
    static Optional<Kind> of(Track track) {
      if (track.isText()) {
        return Optional.of(TEXT);
      }
      if (track.isAudio() && track.encoding().equals("MPA")) {
        return Optional.of(PACKED);
      }
      return SoundFormat.of(track).map(format -> MP4);
    }

    String extension() {
      return extension;
    }

    public String mediaType() {
      return mediaType;
    }

    boolean isMp4() {
      return this == MP4 || this == KEY_FRAMES;
    }
  }

  /** Reads what {@link #toString} made; empty unless the title has such tracks. */
  public static Optional<Rendition> parse(String name, Tracks tracks) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(any -> any.letter.equals(parts.group(1)))
            .findFirst()
            .orElseThrow();
    int track = parts.group(3) == null ? NONE : Integer.parseInt(parts.group(3));
    return Optional.of(
            new Rendition(kind, Integer.parseInt(parts.group(2)), track, !parts.group(4).isEmpty()))
        .filter(rendition -> rendition.isOf(tracks));
  }

  /** Whether browsers decode a title's lead track, and its key frames can be told. */
  public static boolean canShowPictures(Tracks tracks) {
    return tracks.keyed() && VideoEntries.supports(tracks.get(tracks.lead()));
  }

  public boolean hasPictures() {
    return layers > 0;
  }

  /** Whether it is one of the variants that differ in their layers. */
  public boolean isLayered() {
    return kind == Kind.MP4 && hasPictures();
  }

  public Rendition withLayers(int count) {
    return new Rendition(kind, count, track, forBrowser);
  }

  private boolean isOf(Tracks tracks) {
    if (track >= tracks.count() || (hasPictures() && !(kind.isMp4() && canShowPictures(tracks)))) {
      return false;
    }
    if (kind == Kind.KEY_FRAMES) {
      return equals(KEY_FRAMES);
    }
    return track == NONE ? hasPictures() : Kind.of(tracks.get(track)).equals(Optional.of(kind));
  }

  @Override
  public String toString() {
    return kind.letter + layers + (track == NONE ? "" : "t" + track) + (forBrowser ? "b" : "");
  }
}
