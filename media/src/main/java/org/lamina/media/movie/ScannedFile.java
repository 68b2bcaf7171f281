package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/**
 * What a parser knows of a file that has no table of all its samples, before any is scanned.
 *
 * @param tracks in a title's order, and numbered so by the scanners
 * @param end the offset after its last sample
 * @param finished whether its writer has marked it as whole
 * @param hasSampleTables see {@link Container#hasSampleTables}
 */
public record ScannedFile(
    List<MovieTrack> tracks,
    List<String> notes,
    SampleScanner.Factory scanners,
    SeekIndex index,
    long end,
    boolean finished,
    boolean hasSampleTables) {
  /** For a file that its writer has not marked as whole. */
  public static void requireAtRest(MediaFile file) throws IOException {
    if (file.isBeingWritten()) {
      throw new UnplayableFile("it is still being recorded or copied");
    }
  }

  /** Scans its first and its last seconds. */
  public Container open(MediaFile file) throws IOException {
    if (!finished) {
      requireAtRest(file);
    }
    SampleScanner scanner = scanners.open(file);
    TrackSpans spans = TrackSpans.scan(this, scanner);
    List<String> all = new ArrayList<>(notes);
    all.addAll(scanner.notes());
    List<MovieTrack> played = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < tracks.size(); i++) {
      MovieTrack track = tracks.get(i);
      boolean present = track.format().isText() || spans.has(i);
      places.add(present ? played.size() : -1);
      if (present) {
        played.add(track);
      } else {
        all.add(
            TrackChoice.leftOut(
                track.format().kind(), track.label(), "it is empty at the file's start and end"));
      }
    }
    return new ScannedContainer(
        this, List.copyOf(played), List.copyOf(places), all.stream().distinct().toList(), spans);
  }
}
