package org.lamina.media.sound;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.MpegAudioHeader;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;

/**
 * An MP3 file with a variable bit rate, in which only counting the frames before one tells its
 * time.
 *
 * @param counted by their times, places that any walk has counted up to
 */
record CountedMp3(
    MpegAudioHeader first, long frames, List<String> notes, NavigableMap<Long, SeekPoint> counted)
    implements Container {
  private static final int FRAMES_PER_POINT = 256;
  private static final int POINT_BYTES = 112;

  /** With as many frames as its encoder states, from the first at an offset. */
  static CountedMp3 stated(long start, MpegAudioHeader first, long frames) {
    var counted = new ConcurrentSkipListMap<Long, SeekPoint>();
    counted.put(0L, new SeekPoint(start, 0));
    return new CountedMp3(first, frames, List.of(), counted);
  }

  /** Reads all of a file that states no true number of frames. */
  static CountedMp3 read(MediaFile file, long start, MpegAudioHeader first, List<String> notes)
      throws IOException {
    CountedMp3 unknown = stated(start, first, 0);
    Walk walk = unknown.new Walk(file);
    walk.seek(0);
    long frames = 0;
    while (walk.next() != null) {
      frames++;
    }
    List<String> all = new ArrayList<>(notes);
    all.addAll(walk.scanner.notes());
    return new CountedMp3(first, frames, List.copyOf(all), unknown.counted);
  }

  @Override
  public List<MovieTrack> tracks() {
    return Mp3File.TRACKS;
  }

  @Override
  public long end() {
    return Math.round((double) frames * first.micros());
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
    private final Mp3Scanner scanner;
    private final List<StoredSample> found = new ArrayList<>();
    private long from;

    Walk(MediaFile file) {
      this.file = file;
      scanner =
          new Mp3Scanner(
              new FileWindow(file, file.size(), FileWindow.PAGE),
              counted.firstEntry().getValue().offset(),
              first);
    }

    @Override
    public long syncSampleAt(long position) {
      return Math.round(
          Math.floor((double) Math.min(position, end() - 1) / first.micros()) * first.micros());
    }

    @Override
    public void seek(long time) {
      from = time;
      scanner.moveTo(requireNonNull(counted.floorEntry(Math.max(0, time))).getValue());
    }

    @Override
    public @Nullable StoredSample next() throws IOException {
      for (found.clear(); scanner.scan(found); found.clear()) {
        for (StoredSample frame : found) {
          if (Math.round((double) frame.shown() / first.micros()) % FRAMES_PER_POINT == 0) {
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
