package org.lamina.media.mp4;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;

/** Offers a file's tracks to a {@link TrackChoice}, whether the file is plain or fragmented. */
final class TrackOffers {
  /** Reads what a container needs of a track, and adds the track unless it is empty. */
  interface Reader<T> {
    void offer(TrackBox track, TrackFormat.Kind kind, TrackChoice<T> choice) throws IOException;
  }

  private TrackOffers() {}

  static <T> TrackChoice<T> of(List<TrackBox> tracks, Reader<T> reader) throws IOException {
    Set<Integer> chapters = new HashSet<>();
    for (TrackBox track : tracks) {
      chapters.addAll(track.chapterTracks());
    }
    var choice = new TrackChoice<T>();
    for (TrackBox track : tracks) {
      TrackFormat.Kind kind = track.kind();
      if (kind != null && (kind == TrackFormat.Kind.AUDIO || !chapters.contains(track.id()))) {
        offer(track, kind, reader, choice);
      }
    }
    for (TrackBox track : tracks) {
      TrackFormat.Kind kind = track.kind() == null ? byFormat(track) : null;
      if (kind != null && kind != TrackFormat.Kind.TEXT && !choice.has(kind)) {
        offer(track, kind, reader, choice);
      }
    }
    return choice;
  }

  /** A file whose first pictures or sound are not all there is refused. */
  private static <T> void offer(
      TrackBox track, TrackFormat.Kind kind, Reader<T> reader, TrackChoice<T> choice)
      throws IOException {
    boolean first = !choice.has(kind);
    try {
      reader.offer(track, kind, choice);
    } catch (UnplayableFile cause) {
      if (cause.isHalfCopied() && first && kind != TrackFormat.Kind.TEXT) {
        throw cause;
      }
      choice.refuse(kind, TrackLabels.of(track, kind), cause);
    }
    if (first && kind == TrackFormat.Kind.VIDEO && TrackLabels.isMirrored(track)) {
      choice.note("The file says to mirror its pictures. They are shown as they are stored.");
    }
  }

  /** Like ffmpeg, it goes by a track's format where its handler does not tell. */
  private static TrackFormat.@Nullable Kind byFormat(TrackBox track) throws IOException {
    Box first = SampleEntry.all(track).get(1);
    try {
      return first == null
          ? null
          : EntryFormats.of(SampleEntry.read(track.boxes(), first), track.timescale())
              .map(TrackFormat::kind)
              .orElse(null);
    } catch (UnplayableFile anotherKind) {
      return null;
    }
  }
}
