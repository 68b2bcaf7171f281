package org.lamina.adapter.source.file;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.Movie;
import org.lamina.media.title.Caching;

/**
 * One fill's access to its title's file, wherever that is kept. The methods that can throw may
 * wait, and are called by one task of {@link #reads} at a time. The others are safe on any thread.
 */
public interface FillFile extends Closeable {
  /** Finds the version that is there now. It comes before all else but the ways to end. */
  CompletableFuture<Movie> open();

  /** Runs the tasks that wait for the file. */
  Executor reads();

  MediaFile file() throws IOException;

  /** Throws unless all that has been read is of the version that was opened. */
  void requireUnchanged() throws IOException;

  /** What the file's keeper allows. */
  Caching caching();

  /** What has crossed a link for it in all, if so many bytes of samples have been read. */
  long bytesTaken(long sampleBytes);

  /**
   * What is still to be reported, if so many bytes of samples have been read since the last call.
   */
  FillTraffic takeTraffic(long sampleBytes);

  /** Has any wait fail at once. */
  void cancel();
}
