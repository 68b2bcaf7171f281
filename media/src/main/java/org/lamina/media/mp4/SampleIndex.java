package org.lamina.media.mp4;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/**
 * What one pass over a track's tables has found. Times are microseconds on the movie's timeline,
 * after the track's edit list.
 *
 * @param scale the track's ticks in a second
 * @param index the first sample, and key samples some thousand apart. They are only ever copied
 * @param last the sample whose bytes come last in the file
 * @param earliest when the first sample is shown
 * @param end when the last stops being shown
 */
record SampleIndex(
    SampleTables tables,
    long scale,
    List<SampleCursor> index,
    SampleCursor last,
    long earliest,
    long end) {
  /** Ninety hours at 60 pictures a second. */
  private static final int MAX_COUNT = 20_000_000;

  private static final int INDEX_STEP = 4096;

  /** The heap that a cursor takes, rounded up. */
  private static final int CURSOR_BYTES = 192;

  static SampleIndex of(TrackBox track, SampleTables tables) throws IOException {
    requireFewEnough(tables.pcm() == null ? tables.sizes().count() : 0);
    MediaFile file = track.boxes().file();
    long length = file.size();
    SampleTables.Open open = tables.open(file);
    SampleCursor at = new SampleCursor(track.edit().start());
    List<SampleCursor> index = new ArrayList<>();
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    long end = 0;
    long reach = 0;
    int lastNumber = 0;
    for (int due = 0; at.next(open); ) {
      requireFewEnough(at.number());
      if (at.offset() > length - at.size()) {
        throw UnplayableFile.halfCopied();
      }
      if (at.number() >= due && (at.isKey() || due == 0)) {
        index.add(new SampleCursor(at));
        due = at.number() + INDEX_STEP;
      }
      if (at.size() > 0 && at.offset() + at.size() > reach) {
        reach = at.offset() + at.size();
        lastNumber = at.number();
      }
      earliest = Math.min(earliest, at.shown());
      // Durations go by the order of decoding, so a pause's may be that of a picture after it.
      if (at.shown() >= latest) {
        latest = at.shown();
        end = latest + at.duration();
      }
    }
    long scale = track.timescale();
    if (reach == 0
        || open.durations().count() == 0
        || (tables.pcm() == null && lacksSamples(open, at, index.get(0), scale))) {
      throw UnplayableFile.damaged();
    }
    return new SampleIndex(
        tables,
        scale,
        List.copyOf(index),
        numbered(open, index, lastNumber),
        micros(earliest, scale),
        Math.max(0, micros(end, scale)));
  }

  /**
   * Sizes, chunks and durations each count the samples. Those that have a size and a place are
   * played, unless two of the counts agree that over a second more was recorded.
   */
  private static boolean lacksSamples(
      SampleTables.Open tables, SampleCursor end, SampleCursor first, long scale)
      throws IOException {
    long timed = 0;
    for (int row = 0; row < tables.durations().count(); row++) {
      timed += Math.max(0, tables.durations().field(row, 0));
    }
    long tooMany = 1 + end.number() * scale / Math.max(1, end.decoded() - first.decoded());
    return timed - end.number() >= tooMany
        && (tables.sizes().count() - end.number() >= tooMany || end.hasPlacesFor(tables, tooMany));
  }

  private static void requireFewEnough(int samples) throws UnplayableFile {
    if (samples > MAX_COUNT) {
      throw new UnplayableFile("a track has more than " + MAX_COUNT + " samples");
    }
  }

  private static SampleCursor numbered(
      SampleTables.Open tables, List<SampleCursor> index, int number) throws IOException {
    int before = (int) index.stream().filter(entry -> entry.number() <= number).count() - 1;
    SampleCursor at = new SampleCursor(index.get(before));
    while (at.number() < number) {
      at.next(tables);
    }
    return at;
  }

  SampleCursor first() {
    return new SampleCursor(index.get(0));
  }

  /** The last key sample that is shown at or before a time, or else the first of all. */
  SampleCursor keyAt(SampleTables.Open open, long time) throws IOException {
    int before = (int) index.stream().takeWhile(entry -> shown(entry) <= time).count() - 1;
    SampleCursor key = new SampleCursor(index.get(Math.max(0, before)));
    SampleCursor at = new SampleCursor(key);
    while (at.next(open) && !(at.isKey() && shown(at) > time)) {
      if (at.isKey()) {
        key = new SampleCursor(at);
      }
    }
    return key;
  }

  /** The first sample that is shown at or after a time, of a track that is not reordered. */
  SampleCursor from(SampleTables.Open open, long time) throws IOException {
    SampleCursor at = keyAt(open, time - 1);
    while (!at.hasEnded() && shown(at) < time) {
      at.next(open);
    }
    return at;
  }

  long shown(SampleCursor sample) {
    return micros(sample.shown(), scale);
  }

  long decoded(SampleCursor sample) {
    return micros(sample.decoded(), scale);
  }

  long micros(long ticks) {
    return micros(ticks, scale);
  }

  int heapBytes() {
    return CURSOR_BYTES * (index.size() + 1);
  }

  private static long micros(long ticks, long scale) {
    return Math.round(ticks * 1e6 / (double) scale);
  }
}
