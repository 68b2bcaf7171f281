package org.lamina.media.mp4;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.TrackFormat;

/**
 * What a file's tables say: its first video track and its first AAC track.
 *
 * @param delay added to the samples' times, so that the first picture that is played is not before
 *     0
 */
public record Mp4Container(List<Mp4Track> played, long delay, List<MediaFile.Range> tables)
    implements Container {
  public static Container read(MediaFile file) throws IOException {
    MovieBox moov = MovieBox.find(new Boxes(file));
    List<TrackBox> boxes = moov.tracks();
    List<Mp4Track> tracks = new ArrayList<>();
    first(boxes, "video").ifPresent(tracks::add);
    first(boxes, "audio").ifPresent(tracks::add);
    if (tracks.isEmpty()) {
      throw new UnplayableFile("it has neither video nor audio");
    }
    Mp4Track lead = tracks.get(0);
    long delay = lead.format().layout().video() ? lead.delay() : 0;
    for (Mp4Track track : tracks) {
      requireWritten(file, track);
    }
    return new Mp4Container(List.copyOf(tracks), delay, List.of(moov.range()));
  }

  @Override
  public List<MovieTrack> tracks() {
    return played.stream()
        .map(track -> new MovieTrack(track.format(), track.played().skipped()))
        .toList();
  }

  @Override
  public long end() {
    return delay + played.stream().mapToLong(track -> track.played().end()).max().orElseThrow();
  }

  @Override
  public int heapBytes() {
    return played.stream().mapToInt(track -> track.samples().heapBytes()).sum();
  }

  @Override
  public boolean hasSampleTables() {
    return true;
  }

  @Override
  public SampleWalk walk(MediaFile file) {
    return new TableWalk(played, delay, file);
  }

  /**
   * The first track of a kind that can be played; empty if none has samples. If some have, and none
   * of them can be played, the file is refused rather than played without.
   */
  private static Optional<Mp4Track> first(List<TrackBox> tracks, String kind) throws IOException {
    UnplayableFile refusal = null;
    for (TrackBox track : tracks) {
      if (kind.equals(track.kind())) {
        try {
          SampleTables tables = SampleTables.of(track);
          if (!tables.isEmpty()) {
            return Optional.of(Mp4Track.of(format(track, tables, kind), track, tables));
          }
        } catch (UnplayableFile cause) {
          if (cause.isHalfCopied()) {
            throw cause;
          }
          refusal = refusal == null ? cause : refusal;
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    return withoutHandler(tracks, kind);
  }

  /** Like ffmpeg, it goes by a track's format where its handler does not tell. */
  private static Optional<Mp4Track> withoutHandler(List<TrackBox> tracks, String kind)
      throws IOException {
    for (TrackBox track : tracks) {
      if (track.kind() == null) {
        SampleTables tables = SampleTables.of(track);
        TrackFormat format;
        try {
          format = format(track, tables, kind);
        } catch (UnplayableFile anotherKind) {
          continue;
        }
        if (!tables.isEmpty()) {
          return Optional.of(Mp4Track.of(format, track, tables));
        }
      }
    }
    return Optional.empty();
  }

  private static TrackFormat format(TrackBox track, SampleTables tables, String kind)
      throws IOException {
    TrackFormat first = null;
    for (Box entry : SampleEntry.used(track, tables)) {
      TrackFormat format = EntryFormats.of(SampleEntry.read(track.boxes(), entry)).orElse(null);
      if (format == null || !format.kind().equals(kind)) {
        String playable = kind.equals("video") ? "H.264, H.265 or MPEG-4 Part 2" : "AAC";
        throw new UnplayableFile("its " + kind + " (" + entry.type() + ") is not " + playable);
      }
      if (first != null && !first.equals(format)) {
        throw new UnplayableFile("a track changes its format midway");
      }
      first = format;
    }
    if (first == null) {
      throw UnplayableFile.damaged();
    }
    return first;
  }

  /** A file that was given its length before its bytes ends in zeros, which no frame is. */
  private static void requireWritten(MediaFile file, Mp4Track track) throws IOException {
    SampleCursor last = track.samples().last();
    byte[] bytes = file.read(last.offset(), last.size()).array();
    if (IntStream.range(0, last.size()).allMatch(i -> bytes[i] == 0)) {
      throw UnplayableFile.halfCopied();
    }
    track.format().layout().parts(last.size(), SampleLayout.Bytes.of(bytes));
  }
}
