package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;

/**
 * When a scanned file's tracks start and end, in microseconds on its own clock.
 *
 * @param starts when each track is first shown, a video with its first key frame; {@link #NEVER} if
 *     that is not in the file's first seconds
 * @param ends when each stops being shown; {@link #NEVER} if that is not in the last seconds
 */
record TrackSpans(List<Long> starts, List<Long> ends) {
  static final long NEVER = Long.MIN_VALUE;

  /** Writers let one track run up to about this far ahead of another. */
  static final long MAX_SKEW = 12_000_000;

  /** Bounds the search for a first key frame. */
  private static final long MAX_LEAD_IN = 600_000_000;

  private static final int MAX_SAMPLES = 2_000_000;
  private static final long MAX_TAIL = 1L << 30;

  /** The last pictures are reordered within this time. */
  private static final long TAIL_MICROS = 1_000_000;

  private static final long USUAL_PICTURE = 40_000;

  static TrackSpans scan(ScannedFile file, SampleScanner scanner) throws IOException {
    List<Long> starts = starts(file, scanner);
    if (starts.get(0) == NEVER) {
      throw file.finished() || file.tracks().get(0).format().isVideo()
          ? new UnplayableFile("it is cut short before its first key frame, or has none")
          : UnplayableFile.halfCopied();
    }
    return new TrackSpans(starts, ends(file, scanner));
  }

  boolean has(int track) {
    return starts.get(track) != NEVER || ends.get(track) != NEVER;
  }

  /** The title's start. */
  long zero() {
    return starts.stream().filter(start -> start != NEVER).min(Long::compare).orElseThrow();
  }

  long end() {
    return Math.max(zero(), Collections.max(ends));
  }

  private static List<Long> starts(ScannedFile file, SampleScanner scanner) throws IOException {
    List<Long> starts = new ArrayList<>(Collections.nCopies(file.tracks().size(), NEVER));
    long lacking = file.tracks().stream().filter(track -> !track.format().isText()).count();
    scanner.moveTo(file.index().first());
    List<StoredSample> found = new ArrayList<>();
    long first = NEVER;
    long passed = 0;
    for (int count = 0;
        lacking > 0
            && count < MAX_SAMPLES
            && passed < (starts.get(0) == NEVER ? MAX_LEAD_IN : MAX_SKEW);
        found.clear()) {
      lacking = scanner.scan(found) ? lacking : 0;
      for (StoredSample sample : found) {
        count++;
        if (!file.tracks().get(sample.track()).format().isText()) {
          first = first == NEVER ? sample.decoded() : first;
          passed = sample.decoded() - first;
          if (sample.sync() && starts.get(sample.track()) == NEVER) {
            starts.set(sample.track(), sample.shown());
            lacking--;
          }
        }
      }
    }
    return starts;
  }

  /** Scans from ever earlier points, until that has covered a second. */
  private static List<Long> ends(ScannedFile file, SampleScanner scanner) throws IOException {
    long limit = file.end();
    for (long back = FileWindow.PAGE; back <= MAX_TAIL; back *= 2) {
      SeekPoint point = file.index().from(file.end() - back, limit, scanner);
      if (point != null) {
        List<Long> ends = endsFrom(point, file, scanner);
        long end = Collections.max(ends);
        if (point.equals(file.index().first())
            || (end != NEVER && end - point.time() >= TAIL_MICROS)) {
          return ends;
        }
      }
      limit = point == null ? Math.min(limit, file.end() - back) : point.offset();
    }
    throw UnplayableFile.untilRemuxed("its end is damaged");
  }

  private static List<Long> endsFrom(SeekPoint point, ScannedFile file, SampleScanner scanner)
      throws IOException {
    List<Long> ends = new ArrayList<>(Collections.nCopies(file.tracks().size(), NEVER));
    scanner.moveTo(point);
    List<StoredSample> found = new ArrayList<>();
    for (boolean more = true; more; found.clear()) {
      more = scanner.scan(found);
      for (StoredSample sample : found) {
        if (!file.tracks().get(sample.track()).format().isText()) {
          long end = sample.shown() + (sample.duration() > 0 ? sample.duration() : USUAL_PICTURE);
          ends.set(sample.track(), Math.max(ends.get(sample.track()), end));
        }
      }
    }
    return ends;
  }
}
