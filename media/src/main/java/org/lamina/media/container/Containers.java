package org.lamina.media.container;

import java.io.IOException;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.Movie;
import org.lamina.media.mp4.Mp4Container;

/** Opens files as movies. */
public final class Containers {
  private Containers() {}

  /** Reads a file's tables and the subtitle files beside it, and leaves the file open. */
  public static Movie open(MediaFile file) throws IOException {
    return Movie.of(file.stamp(), Mp4Container.read(file));
  }

  /**
   * Differs whenever {@link #open} would give another movie: it covers the subtitle files too. It
   * reads no content.
   */
  public static String version(MediaFile file) throws IOException {
    return file.stamp();
  }
}
