package org.lamina.media.mp4;

import java.io.IOException;
import org.lamina.media.file.UnplayableFile;

/**
 * The samples of a track that are played. RTP cannot have a picture decoded and not shown, so with
 * the pictures that an edit list hides go all that need them. Times are as in {@link SampleIndex}.
 *
 * @param from no sample that is shown before it is played; {@link Long#MIN_VALUE} for no bound
 * @param skipped how much of the edit's start is left out for want of a key frame
 * @param until the number of the first sample that is not played
 * @param end when the last one that is played stops being shown
 */
record PlayedSamples(long from, long skipped, int until, long end) {
  static PlayedSamples of(
      SampleIndex samples, SampleTables.Open tables, EditList edit, boolean video)
      throws IOException {
    long opens = edit.opens() == Long.MIN_VALUE ? Long.MIN_VALUE : samples.micros(edit.opens());
    if (samples.earliest() >= opens) {
      return upTo(samples, tables, edit, Long.MIN_VALUE, 0);
    }
    if (!video) {
      return upTo(samples, tables, edit, opens, 0);
    }
    SampleCursor key = samples.first();
    while (!key.hasEnded() && !(key.isKey() && reaches(key, edit.opens()))) {
      key.next(tables);
    }
    if (key.hasEnded() || key.shown() >= edit.closes()) {
      throw new UnplayableFile("its edit list hides the key frame that all its pictures need");
    }
    long from = samples.shown(key);
    return from == samples.earliest()
        ? upTo(samples, tables, edit, Long.MIN_VALUE, 0)
        : upTo(samples, tables, edit, from, Math.max(0, from - opens));
  }

  boolean cutsTheStart() {
    return from != Long.MIN_VALUE;
  }

  /** A picture that is still on the screen when the edit opens is part of it. */
  private static boolean reaches(SampleCursor picture, long opens) {
    return picture.shown() >= opens || picture.shown() + picture.duration() > opens;
  }

  /** Stops before the first hidden sample in the order of decoding: later ones may need it. */
  private static PlayedSamples upTo(
      SampleIndex samples, SampleTables.Open tables, EditList edit, long from, long skipped)
      throws IOException {
    long closes = edit.closes() == Long.MAX_VALUE ? Long.MAX_VALUE : samples.micros(edit.closes());
    if (samples.end() > closes) {
      SampleCursor at = samples.keyAt(tables, closes - 1);
      long end = 0;
      for (; !at.hasEnded() && at.shown() < edit.closes(); at.next(tables)) {
        end = Math.max(end, samples.micros(at.shown() + at.duration()));
      }
      if (!at.hasEnded()) {
        return new PlayedSamples(from, skipped, at.number(), Math.min(end, closes));
      }
    }
    return new PlayedSamples(from, skipped, Integer.MAX_VALUE, samples.end());
  }
}
