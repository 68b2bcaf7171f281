package org.lamina.media.subtitle;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.SavedText;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Languages;
import org.lamina.media.movie.SubtitleFile;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TrackLabel;

/**
 * The subtitles beside a movie: for {@code talk.mp4}, {@code talk.vtt} or {@code talk.srt}, also
 * with a language and marks before the extension, as in {@code talk.de.forced.srt}.
 *
 * @param notes on those that could not be read as they are
 */
public record SubtitleFiles(List<SubtitleFile> read, List<String> notes) {
  private static final List<String> EXTENSIONS = List.of(".vtt", ".srt");
  private static final Set<String> MARKS = Set.of("forced", "sdh", "cc", "default", "auto", "orig");

  /** A day of dense speech. */
  private static final int MAX_BYTES = 8 << 20;

  private record Named(MediaFile file, TrackLabel label) {}

  /** Differs once one of them has changed, come or gone; empty if there are none. */
  public static String version(MediaFile movie) throws IOException {
    List<MediaFile> near = neighbours(movie);
    try {
      return named(movie, near).stream()
          .map(one -> "/" + one.file.name() + "/" + one.file.stamp())
          .collect(Collectors.joining());
    } finally {
      close(near);
    }
  }

  public static SubtitleFiles beside(MediaFile movie) throws IOException {
    var all = new SubtitleFiles(new ArrayList<>(), new ArrayList<>());
    List<MediaFile> near = neighbours(movie);
    try {
      for (Named one : named(movie, near)) {
        all.add(one.file, one.label);
      }
    } finally {
      close(near);
    }
    return all;
  }

  private void add(MediaFile file, TrackLabel label) throws IOException {
    if (file.size() > MAX_BYTES || read.size() >= Sdp.MAX_TRACKS) {
      notes.add(
          file.name()
              + " is left out: "
              + (file.size() > MAX_BYTES
                  ? "it has more than " + (MAX_BYTES >> 20) + " MiB."
                  : "there are too many."));
      return;
    }
    byte[] bytes;
    try {
      bytes = file.size() == 0 ? new byte[0] : file.read(0, (int) file.size()).array();
    } catch (AccessDeniedException | UnplayableFile unread) {
      notes.add(file.name() + " is left out: it cannot be read.");
      return;
    }
    Charset charset = SavedText.charsetOf(bytes, null);
    String text = new String(bytes, charset);
    CueList list = CueList.parse(text);
    if (list.cues().isEmpty()) {
      notes.add(file.name() + " is left out: it has no cue of SubRip or WebVTT.");
      return;
    }
    read.add(new SubtitleFile(file.stamp(), label, list.cues()));
    if (!list.unread().isEmpty()) {
      notes.add(
          file.name()
              + " has "
              + list.unread().size()
              + " cues whose times cannot be used, the first in line "
              + list.unread().get(0)
              + ".");
    }
    if (charset.equals(SavedText.EXCEL) && text.chars().anyMatch(letter -> letter > 0x7f)) {
      notes.add(
          file.name()
              + " is not in Unicode, and is read as Windows-1252. If letters look wrong, save it as UTF-8.");
    }
  }

  private static List<MediaFile> neighbours(MediaFile movie) throws IOException {
    return movie.neighbours(stem(movie.name()), EXTENSIONS);
  }

  private static List<Named> named(MediaFile movie, List<MediaFile> near) {
    return near.stream()
        .sorted(Comparator.comparing(MediaFile::name))
        .flatMap(
            file -> label(movie.name(), file.name()).map(label -> new Named(file, label)).stream())
        .toList();
  }

  /** Empty if the subtitles may be another movie's, as {@code talk.part2.srt} is. */
  private static Optional<TrackLabel> label(String movie, String subtitles) {
    String own = stem(subtitles) + ".";
    String prefix = (own.startsWith(movie + ".") ? movie : stem(movie)) + ".";
    if (!own.startsWith(prefix) || subtitles.equals(movie)) {
      return Optional.empty();
    }
    String language = "";
    List<String> marks = new ArrayList<>();
    for (String word : own.substring(prefix.length()).split("\\.", 0)) {
      Optional<String> tag = language.isEmpty() ? Languages.find(word) : Optional.empty();
      if (tag.isPresent()) {
        language = tag.get();
      } else if (MARKS.contains(word.toLowerCase(Locale.ROOT))) {
        marks.add(word);
      } else if (!word.isEmpty()) {
        return Optional.empty();
      }
    }
    return Optional.of(new TrackLabel(language, String.join(" ", marks), 0));
  }

  private static String stem(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  private static void close(List<MediaFile> files) throws IOException {
    for (MediaFile file : files) {
      file.close();
    }
  }
}
