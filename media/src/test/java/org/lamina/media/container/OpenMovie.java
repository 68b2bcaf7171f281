package org.lamina.media.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.MemoryFile;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;

/** A movie together with its file, as tests read it. */
public record OpenMovie(Movie movie, MediaFile file) {
  public static OpenMovie of(MediaFile file) throws IOException {
    return new OpenMovie(Containers.open(file), file);
  }

  public static OpenMovie of(byte[] bytes) throws IOException {
    return of(new MemoryFile(bytes));
  }

  public Sdp sdp() {
    return movie.sdp();
  }

  /** From the sync sample at or before a position in seconds. */
  public List<AccessUnit> units(double from, int most) throws IOException {
    MovieReader reader = new MovieReader(movie, file);
    reader.seek(reader.syncSampleAt(MediaTime.ofSeconds(from)));
    List<AccessUnit> units = new ArrayList<>();
    for (MovieReader.Sample next; units.size() < most && (next = reader.next()) != null; ) {
      units.add(reader.read(next));
    }
    return units;
  }

  public MovieBlocks blocks(MovieBlocks.Request request, MovieBlocks.Cache cache)
      throws IOException {
    return new MovieBlocks(movie, file, request, cache);
  }
}
