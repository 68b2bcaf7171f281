package org.lamina.media.sdp;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.title.Description;

/**
 * What a viewer is told of a track. It has no bearing on the track's frames: see {@link
 * Description#LABEL}.
 *
 * @param language a BCP 47 tag, or empty
 * @param name as its author wrote it, or empty
 * @param rotation 0, 90, 180 or 270 degrees clockwise, by which pictures are turned to be shown
 */
public record TrackLabel(String language, String name, int rotation) {
  static final String ATTRIBUTE = Description.LABEL;

  private static final int MAX_NAME = 60;
  private static final Pattern TAG = Pattern.compile("[a-z]{2,3}(?:-[A-Za-z0-9]{2,8}){0,3}");
  private static final Pattern LINE = Pattern.compile("(?m)^a=" + ATTRIBUTE + ":(.*)$");

  public static final TrackLabel NONE = new TrackLabel("", "", 0);

  /** Leaves out what is not valid, and shortens a name to one line. */
  public TrackLabel {
    language = TAG.matcher(language).matches() ? language : "";
    name = LabelText.line(name, MAX_NAME);
    rotation = rotation % 90 == 0 ? Math.floorMod(rotation, 360) : 0;
  }

  static TrackLabel of(String section) {
    Matcher line = LINE.matcher(section);
    if (!line.find()) {
      return NONE;
    }
    Map<String, String> stated = ParameterList.parse(line.group(1));
    String rotation = stated.getOrDefault("rotation", "");
    return new TrackLabel(
        stated.getOrDefault("lang", ""),
        LabelText.decode(stated.getOrDefault("name", "")),
        rotation.matches("\\d{1,3}") ? Integer.parseInt(rotation) : 0);
  }

  /** For a media section; empty if there is nothing to tell. */
  public String line() {
    return equals(NONE)
        ? ""
        : "a="
            + ATTRIBUTE
            + ":lang="
            + language
            + ";name="
            + LabelText.encode(name)
            + ";rotation="
            + rotation
            + "\r\n";
  }
}
