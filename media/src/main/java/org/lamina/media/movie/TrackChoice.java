package org.lamina.media.movie;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TitleNotes;
import org.lamina.media.sdp.TrackLabel;

/**
 * Chooses among a file's tracks: its first video that can be played, and all such sound and
 * subtitles. Each of the others gets a note.
 *
 * @param <T> what a container needs in order to read a track
 */
public final class TrackChoice<T> {
  /** A track that is played. */
  public record Chosen<T>(MovieTrack track, T source) {}

  private final List<Chosen<T>> offered = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private @Nullable UnplayableFile videoRefusal;
  private @Nullable UnplayableFile soundRefusal;

  /** The note on a track that is not played. */
  public static String leftOut(TrackFormat.Kind kind, TrackLabel label, String cause) {
    return "A "
        + kind.word()
        + " track"
        + TitleNotes.inBrackets(label)
        + " is left out: "
        + cause
        + ".";
  }

  public void add(MovieTrack track, T source) {
    if (track.format().isVideo() && has(TrackFormat.Kind.VIDEO)) {
      leaveOut(TrackFormat.Kind.VIDEO, track.label(), "only the first is played");
    } else {
      offered.add(new Chosen<>(track, source));
    }
  }

  public boolean has(TrackFormat.Kind kind) {
    return offered.stream().anyMatch(chosen -> chosen.track.format().kind() == kind);
  }

  /** A track whose format, named so, cannot be played. */
  public void unknown(TrackFormat.Kind kind, TrackLabel label, String format) {
    refuse(
        kind,
        label,
        switch (kind) {
          case VIDEO -> VideoFormats.unknown(format);
          case AUDIO ->
              new UnplayableFile("its sound (" + format + ") is not " + SoundFormats.NAMES);
          case TEXT -> new UnplayableFile("its format (" + format + ") is not one of plain text");
        });
  }

  /** A track that cannot be played. If no other can stand in for it, the file is refused so. */
  public void refuse(TrackFormat.Kind kind, TrackLabel label, UnplayableFile cause) {
    videoRefusal = videoRefusal == null && kind == TrackFormat.Kind.VIDEO ? cause : videoRefusal;
    soundRefusal = soundRefusal == null && kind == TrackFormat.Kind.AUDIO ? cause : soundRefusal;
    leaveOut(kind, label, String.valueOf(cause.getMessage()));
  }

  public void leaveOut(TrackFormat.Kind kind, TrackLabel label, String cause) {
    notes.add(leftOut(kind, label, cause));
  }

  /** A video of one picture, in a format that is not played, refuses no sound. */
  public void leaveOutCover() {
    note("The cover picture is left out.");
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  /**
   * In a title's order. Sound never refuses the pictures, but a file is not played without them.
   */
  public List<Chosen<T>> chosen() throws UnplayableFile {
    if (!has(TrackFormat.Kind.VIDEO)) {
      if (videoRefusal != null) {
        throw videoRefusal;
      }
      if (!has(TrackFormat.Kind.AUDIO)) {
        throw soundRefusal == null
            ? new UnplayableFile("it has neither video nor audio")
            : soundRefusal;
      }
    }
    return ordered().limit(Sdp.MAX_TRACKS).toList();
  }

  public List<String> notes() {
    return Stream.concat(
            notes.stream(), ordered().skip(Sdp.MAX_TRACKS).map(chosen -> tooMany(chosen.track)))
        .toList();
  }

  static String tooMany(MovieTrack track) {
    return leftOut(
        track.format().kind(), track.label(), "a title has at most " + Sdp.MAX_TRACKS + " tracks");
  }

  private Stream<Chosen<T>> ordered() {
    return offered.stream().sorted(Comparator.comparing(chosen -> chosen.track.format().kind()));
  }
}
