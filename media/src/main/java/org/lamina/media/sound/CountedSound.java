package org.lamina.media.sound;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.sdp.TrackLabel;

/**
 * A file of sound with a variable bit rate, in which only counting the frames before one tells its
 * time.
 *
 * @param counted by their times, places that any walk has counted up to
 */
record CountedSound(
    Frames kind, long frames, List<String> notes, NavigableMap<Long, SeekPoint> counted)
    implements Container {
  private static final int FRAMES_PER_POINT = 256;
  private static final int POINT_BYTES = 112;

  /** Seven hours of MP3 at the highest bit rate. */
  private static final long MAX_BYTES = 1L << 30;

  /** What a file's frames are, how long each lasts, and how they are found. */
  record Frames(TrackFormat format, double micros, Function<FileWindow, SampleScanner> scanners) {}

  static void requireCountable(MediaFile file) throws UnplayableFile {
    if (file.size() > MAX_BYTES) {
      throw UnplayableFile.untilRemuxed("it has a variable bit rate, and more than 1 GiB");
    }
  }

  /** With as many frames as its encoder states, from the first at an offset. */
  static CountedSound stated(long start, Frames kind, long frames) {
    var counted = new ConcurrentSkipListMap<Long, SeekPoint>();
    counted.put(0L, new SeekPoint(start, 0));
    return new CountedSound(kind, frames, List.of(), counted);
  }

  /** Reads all of a file that states no true number of frames. */
  static CountedSound read(MediaFile file, long start, Frames kind, List<String> notes)
      throws IOException {
    CountedSound unknown = stated(start, kind, 0);
    Walk walk = unknown.new Walk(file);
    walk.seek(0);
    long frames = 0;
    while (walk.next() != null) {
      frames++;
    }
    List<String> all = new ArrayList<>(notes);
    all.addAll(walk.scanner.notes());
    return new CountedSound(kind, frames, List.copyOf(all), unknown.counted);
  }

  @Override
  public List<MovieTrack> tracks() {
    return List.of(new MovieTrack(kind.format, TrackLabel.NONE));
  }

  @Override
  public long end() {
    return Math.round((double) frames * kind.micros);
  }

  @Override
  public int heapBytes() {
    return (int) (1 + frames / FRAMES_PER_POINT) * POINT_BYTES;
  }

  @Override
  public boolean hasSampleTables() {
    return false;
  }

  @Override
  public List<MediaFile.Range> tables() {
    return List.of();
  }

  @Override
  public SampleWalk walk(MediaFile file) {
    return new Walk(file);
  }

  private final class Walk implements SampleWalk {
    private final MediaFile file;
    private final SampleScanner scanner;
    private final List<StoredSample> found = new ArrayList<>();
    private long from;

    Walk(MediaFile file) {
      this.file = file;
      scanner = kind.scanners.apply(new FileWindow(file, file.size(), FileWindow.PAGE));
    }

    @Override
    public long syncSampleAt(long position) {
      return Math.round(
          Math.floor((double) Math.min(position, end() - 1) / kind.micros) * kind.micros);
    }

    @Override
    public void seek(long time) throws IOException {
      from = time;
      scanner.moveTo(requireNonNull(counted.floorEntry(Math.max(0, time))).getValue());
    }

    @Override
    public @Nullable StoredSample next() throws IOException {
      for (found.clear(); scanner.scan(found); found.clear()) {
        for (StoredSample frame : found) {
          if (Math.round((double) frame.shown() / kind.micros) % FRAMES_PER_POINT == 0) {
            counted.putIfAbsent(frame.shown(), new SeekPoint(frame.offset(), frame.shown()));
          }
          if (frame.shown() >= from) {
            return frame;
          }
          file.hasRead(frame.offset());
        }
      }
      return null;
    }
  }
}
