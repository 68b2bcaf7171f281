package org.lamina.media.movie;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;

/** Finds the samples of a file that has no table of them all, in the order in which they lie. */
public interface SampleScanner {
  /** Makes a scanner for each reader of a file. */
  interface Factory {
    SampleScanner open(MediaFile file) throws IOException;
  }

  /** The note on a file that ends in the midst of its samples. */
  String CUT_SHORT =
      "The file is cut short, by a crash or an unfinished copy. It plays as far as it goes.";

  void moveTo(SeekPoint point) throws IOException;

  /**
   * Goes on a little, and adds the samples that it passes, with times on the file's own clock.
   *
   * @return false at the file's end
   */
  boolean scan(List<StoredSample> found) throws IOException;

  /** The first point from an offset on, and before a limit; null if there is none. */
  @Nullable SeekPoint find(long offset, long limit) throws IOException;

  /** Sentences on what it has had to leave out so far. */
  List<String> notes();
}
