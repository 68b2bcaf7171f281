package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.lamina.media.fmp4.InitTrack;
import org.lamina.media.fmp4.SoundFormat;
import org.lamina.media.sdp.Track;
import org.lamina.media.sdp.TrackLabel;

/**
 * A title's multivariant playlist (RFC 8216 section 4.3.4).
 *
 * @param browser whether the player uses Media Source Extensions
 * @param address of a file by its name, relative to the playlist
 */
public record MultivariantPlaylist(
    Presentation presentation, boolean browser, UnaryOperator<String> address) {
  private static final String MP3 = "mp4a.40.34";

  /**
   * The playlist's text.
   *
   * @param keyFrameRate in bit/s; 0 to offer no I-frame playlist
   * @param data for the page that plays it, by name
   */
  public String text(Ladder ladder, long keyFrameRate, Map<String, String> data) {
    var out = new StringBuilder("#EXTM3U\n#EXT-X-VERSION:6\n");
    data.forEach(
        (name, value) ->
            out.append(
                "#EXT-X-SESSION-DATA:DATA-ID=\"org.lamina."
                    + name
                    + "\",VALUE="
                    + quoted(value)
                    + "\n"));
    InitTrack video = presentation.video();
    List<Integer> sounds = presentation.sounds();
    // hls.js cannot take the default sound out of the variants once another is chosen.
    boolean apart =
        sounds.size() > 1
            || (video != null && !sounds.isEmpty() && kindOf(sounds.get(0)) != Rendition.Kind.MP4);
    String groups =
        (apart ? group(out, "AUDIO", sounds) : "") + group(out, "SUBTITLES", presentation.texts());
    String resolution = video == null ? "" : ",RESOLUTION=" + video.width() + "x" + video.height();
    for (Ladder.Rung rung : ladder.rungs()) {
      Rendition variant =
          video == null
              ? alone(sounds.get(0))
              : new Rendition(
                  Rendition.Kind.MP4,
                  rung.layers(),
                  apart || sounds.isEmpty() ? Rendition.NONE : sounds.get(0),
                  browser);
      out.append(
          "#EXT-X-STREAM-INF:BANDWIDTH="
              + rung.peak()
              + ",AVERAGE-BANDWIDTH="
              + rung.average()
              + codecs()
              + resolution
              + groups
              + "\n");
      out.append(address.apply(variant + ".m3u8")).append('\n');
    }
    if (video != null && keyFrameRate > 0) {
      out.append(
          "#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH="
              + keyFrameRate
              + ",CODECS="
              + quoted(video.codecs())
              + resolution
              + ",URI="
              + uri(Rendition.KEY_FRAMES)
              + "\n");
    }
    return out.toString();
  }

  /** Writes the renditions of one type, and returns the attribute that names their group. */
  private String group(StringBuilder out, String type, List<Integer> indexes) {
    Set<String> names = new HashSet<>();
    for (int index : indexes) {
      boolean sound = track(index).isAudio();
      String language = track(index).label().language();
      String name = nameOf(track(index));
      for (int number = 2; names.contains(quoted(name)); number++) {
        name = nameOf(track(index)) + " " + number;
      }
      out.append(
          "#EXT-X-MEDIA:TYPE=" + type + ",GROUP-ID=" + quoted(type) + ",NAME=" + quoted(name));
      out.append(language.isEmpty() ? "" : ",LANGUAGE=" + quoted(language));
      out.append(sound && names.isEmpty() ? ",DEFAULT=YES" : "")
          .append(",AUTOSELECT=YES,URI=" + uri(alone(index)) + "\n");
      names.add(quoted(name));
    }
    return indexes.isEmpty() ? "" : "," + type + "=" + quoted(type);
  }

  private static String nameOf(Track track) {
    TrackLabel label = track.label();
    String language = Locale.forLanguageTag(label.language()).getDisplayName(Locale.ENGLISH);
    return !label.name().isEmpty()
        ? label.name()
        : !language.isEmpty() ? language : track.isAudio() ? "Sound" : "Subtitles";
  }

  /** hls.js refuses a variant with a codec that the browser has not in MP4, though it plays MP3. */
  private String codecs() {
    List<String> codecs = new ArrayList<>();
    InitTrack video = presentation.video();
    if (video != null) {
      codecs.add(video.codecs());
    }
    presentation.sounds().stream()
        .map(
            index ->
                SoundFormat.of(track(index)).map(sound -> sound.described().codecs()).orElse(MP3))
        .distinct()
        .filter(name -> !browser || !name.equals(MP3))
        .forEach(codecs::add);
    return codecs.isEmpty() ? "" : ",CODECS=" + quoted(String.join(",", codecs));
  }

  private Rendition alone(int index) {
    return new Rendition(kindOf(index), 0, index, browser && kindOf(index) == Rendition.Kind.MP4);
  }

  private Rendition.Kind kindOf(int index) {
    return Rendition.Kind.of(track(index)).orElseThrow();
  }

  private Track track(int index) {
    return presentation.tracks().get(index);
  }

  private String uri(Rendition rendition) {
    return quoted(address.apply(rendition + ".m3u8"));
  }

  /** The format has no escapes, so what would end the string or its line is replaced. */
  private static String quoted(String text) {
    return '"' + text.replace('"', '\'').replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ") + '"';
  }
}
