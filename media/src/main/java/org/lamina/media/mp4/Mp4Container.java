package org.lamina.media.mp4;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;

/**
 * What the tables of a file without fragments say.
 *
 * @param delay added to the samples' times, so that the first picture that is played is not before
 *     0
 */
public record Mp4Container(
    List<MovieTrack> tracks,
    List<Mp4Track> played,
    List<String> notes,
    long delay,
    List<MediaFile.Range> tables)
    implements Container {
  /** Reads a file with or without fragments. */
  public static Container read(MediaFile file) throws IOException {
    MovieBox moov = MovieBox.find(new Boxes(file));
    if (moov.isFragmented()) {
      return FragmentedFile.read(file, moov).open(file);
    }
    TrackChoice<Mp4Track> choice = TrackOffers.of(moov.tracks(), Mp4Container::offer);
    List<TrackChoice.Chosen<Mp4Track>> chosen = choice.chosen();
    List<Mp4Track> played = chosen.stream().map(TrackChoice.Chosen::source).toList();
    requireWritten(file, played);
    Mp4Track lead = played.get(0);
    return new Mp4Container(
        chosen.stream().map(TrackChoice.Chosen::track).toList(),
        played,
        choice.notes(),
        lead.format().isVideo() ? lead.delay() : 0,
        List.of(moov.range()));
  }

  @Override
  public long end() {
    return delay
        + played.stream()
            .filter(track -> !track.format().isText())
            .mapToLong(track -> track.played().end())
            .max()
            .orElseThrow();
  }

  @Override
  public int heapBytes() {
    return played.stream()
        .mapToInt(track -> track.samples().heapBytes() + track.descriptions().heapBytes())
        .sum();
  }

  @Override
  public boolean hasSampleTables() {
    return true;
  }

  @Override
  public SampleWalk walk(MediaFile file) {
    return new TableWalk(played, delay, file);
  }

  private static void offer(TrackBox track, TrackFormat.Kind kind, TrackChoice<Mp4Track> choice)
      throws IOException {
    SampleTables tables = SampleTables.of(track);
    if (kind == TrackFormat.Kind.VIDEO && isCover(track, tables)) {
      choice.leaveOutCover();
    } else if (!tables.isEmpty()) {
      SampleDescriptions descriptions =
          SampleDescriptions.of(track, kind, SampleEntry.used(track, tables), choice).orElse(null);
      if (descriptions != null) {
        Mp4Track read = Mp4Track.of(descriptions, track, tables);
        choice.add(
            new MovieTrack(read.format(), TrackLabels.of(track, kind), read.played().skipped()),
            read);
      }
    }
  }

  private static boolean isCover(TrackBox track, SampleTables tables) throws IOException {
    Box first = SampleEntry.all(track).get(1);
    if (tables.isEmpty()
        || first == null
        || EntryFormats.of(SampleEntry.read(track.boxes(), first), track.timescale()).isPresent()) {
      return false;
    }
    SampleTables.Open rows = tables.open(track.boxes().file());
    var at = new SampleCursor(0);
    return at.next(rows) && !at.next(rows);
  }

  /** A file that was given its length before its bytes ends in zeros, which no frame is. */
  private static void requireWritten(MediaFile file, List<Mp4Track> tracks) throws IOException {
    List<Mp4Track> framed =
        tracks.stream()
            .limit(2)
            .filter(track -> !track.format().isText() && track.format().pcm() == null)
            .toList();
    file.willRead(
        framed.stream()
            .map(track -> track.samples().last())
            .map(last -> new MediaFile.Range(last.offset(), last.size()))
            .toList());
    for (Mp4Track track : framed) {
      SampleCursor last = track.samples().last();
      byte[] bytes = file.read(last.offset(), last.size()).array();
      if (IntStream.range(0, last.size()).allMatch(i -> bytes[i] == 0)) {
        throw UnplayableFile.halfCopied();
      }
      track
          .descriptions()
          .layout(last.description(), false)
          .parts(last.size(), SampleLayout.Bytes.of(bytes));
    }
  }
}
