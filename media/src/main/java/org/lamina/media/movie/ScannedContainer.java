package org.lamina.media.movie;

import java.io.IOException;
import java.util.List;
import org.lamina.media.file.MediaFile;

/**
 * A file whose samples are found by scanning.
 *
 * @param places in the title, of each track that its scanners know; -1 for one that is left out
 */
record ScannedContainer(
    ScannedFile file,
    List<MovieTrack> tracks,
    List<Integer> places,
    List<String> notes,
    TrackSpans spans)
    implements Container {
  @Override
  public long end() {
    return spans.end() - spans.zero();
  }

  @Override
  public int heapBytes() {
    return file.index().heapBytes();
  }

  @Override
  public boolean hasSampleTables() {
    return file.hasSampleTables();
  }

  @Override
  public List<MediaFile.Range> tables() {
    return List.of();
  }

  @Override
  public SampleWalk walk(MediaFile opened) throws IOException {
    return new ScanWalk(this, file.scanners().open(opened), opened.isRemote());
  }
}
