package org.lamina.media.movie;

import java.io.IOException;
import java.util.List;
import org.lamina.media.file.MediaFile;

/** What a parser has found in a file. All readers of the file share it, on any thread. */
public interface Container {
  /** The tracks that are played: any video first, then sound, then text. */
  List<MovieTrack> tracks();

  /** Sentences on what of the file is not played. */
  List<String> notes();

  /** When the last sample stops being shown, in microseconds on the title's timeline. */
  long end();

  /** The heap that it takes apart from its tracks' formats, rounded up. */
  int heapBytes();

  /**
   * Whether samples are found without reading them. If not, a walk reads every byte that it passes,
   * and each sample is then read again from those bytes.
   */
  boolean hasSampleTables();

  /** The ranges, such as sample tables, that every walk reads again. */
  List<MediaFile.Range> tables();

  /**
   * A walk over the version of the file that was parsed. It needs a seek before its first sample.
   */
  SampleWalk walk(MediaFile file) throws IOException;
}
