package org.lamina.media.outline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** Tells all of a movie's blocks from its sample tables, without reading a sample. */
public final class MovieOutline {
  /** The tables of a longer movie take too long for a viewer's start. */
  private static final MediaTime MAX_DURATION = MediaTime.ofSeconds(4 * 3600);

  /** What MP4 says of each sample. */
  private static final int ENTRY_BYTES = 16;

  private MovieOutline() {}

  /**
   * Counts the video, and the first sound if it is compressed. Empty unless the movie has video and
   * tables.
   */
  public static List<BlockOutline> of(Movie movie, MediaFile file) throws IOException {
    MediaTime duration = movie.sdp().duration();
    List<Track> tracks = movie.sdp().tracks();
    if (duration == null
        || MAX_DURATION.isBefore(duration)
        || !movie.container().hasSampleTables()
        || !tracks.get(0).isVideo()) {
      return List.of();
    }
    List<BlockOutline> blocks = new ArrayList<>();
    SampleWalk walk = movie.container().walk(file);
    walk.seek(0);
    MediaTime start = MediaTime.ZERO;
    long base = 0;
    long rest = 0;
    for (StoredSample sample = walk.next(); sample != null; sample = walk.next()) {
      boolean picture = sample.track() == 0;
      if (picture && sample.sync() && SlotGrid.slot(sample.shown()) > start.slot()) {
        blocks.add(new BlockOutline(start, new MediaTime(sample.shown()), base, rest));
        start = new MediaTime(sample.shown());
        base = 0;
        rest = 0;
      }
      if (picture && !sample.sync()) {
        rest += ENTRY_BYTES + sample.size();
      } else if (picture
          || (sample.track() == 1 && !tracks.get(1).encoding().matches("PCM.|L\\d+"))) {
        base += ENTRY_BYTES + sample.size();
      }
    }
    blocks.add(new BlockOutline(start, duration, base, rest));
    return blocks;
  }
}
