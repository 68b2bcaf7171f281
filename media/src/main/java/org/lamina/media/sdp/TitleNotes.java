package org.lamina.media.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.media.title.Description;

/**
 * Sentences for an administrator on what a title lacks of its file. They stand in its description,
 * so that they are kept with the cached copy and reach peers and children.
 */
public final class TitleNotes {
  static final String ATTRIBUTE = Description.LABEL + "-notes";

  private static final int MAX_NOTES = 12;
  private static final int MAX_LENGTH = 240;
  private static final Pattern LINE = Pattern.compile("(?m)^a=" + ATTRIBUTE + ":(.*)$");

  private static final Set<String> UNFRAMED = Set.of("PCMU", "PCMA", "L16", "L24");

  private TitleNotes() {}

  /** For the first media section; empty if there are no notes. */
  public static String line(List<String> notes) {
    List<String> kept = new ArrayList<>(notes.subList(0, Math.min(MAX_NOTES, notes.size())));
    if (notes.size() > MAX_NOTES) {
      kept.add("There are " + (notes.size() - MAX_NOTES) + " more such notes.");
    }
    return kept.isEmpty()
        ? ""
        : kept.stream()
            .map(note -> LabelText.encode(LabelText.line(note, MAX_LENGTH)))
            .collect(Collectors.joining(",", "a=" + ATTRIBUTE + ":", "\r\n"));
  }

  /** The stated notes, and what only browsers or only RTSP players get. */
  public static List<String> of(Sdp sdp) {
    List<String> notes = new ArrayList<>();
    Matcher line = LINE.matcher(sdp.tracks().get(0).section());
    if (line.find()) {
      Arrays.stream(line.group(1).split(",", 0)).map(LabelText::decode).forEach(notes::add);
    }
    for (Track track : sdp.tracks()) {
      TrackLabel label = track.label();
      if (label.rotation() != 0) {
        notes.add(
            "RTSP cannot carry the pictures' rotation by "
                + label.rotation()
                + "°. Browsers show them upright.");
      }
      if (!track.isForPlayers()) {
        String what = track.isText() ? "the subtitles" : "the surround sound in Opus";
        notes.add("RTSP cannot carry " + what + inBrackets(label) + ", which only browsers get.");
      }
      if (track.isOfAFile() && UNFRAMED.contains(track.encoding())) {
        notes.add(
            "Browsers cannot play the sound in "
                + track.encoding()
                + inBrackets(label)
                + ", which only RTSP players get.");
      }
      if (track.encoding().equals("AV1")) {
        notes.add("Few RTSP players read AV1. The others get only the sound.");
      }
    }
    return notes;
  }

  /** A track's language and name, to follow a word for it; empty if it has neither. */
  public static String inBrackets(TrackLabel label) {
    String both =
        Stream.of(label.language(), label.name())
            .filter(word -> !word.isEmpty())
            .collect(Collectors.joining(", "));
    return both.isEmpty() ? "" : " (" + both + ")";
  }
}
