package org.lamina.rtsp.library;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.mp4parser.boxes.iso14496.part12.CompositionTimeToSample;
import org.mp4parser.boxes.iso14496.part12.EditListBox;
import org.mp4parser.boxes.iso14496.part12.SampleTableBox;
import org.mp4parser.boxes.iso14496.part12.SyncSampleBox;
import org.mp4parser.boxes.iso14496.part12.TimeToSampleBox;
import org.mp4parser.boxes.iso14496.part12.TrackBox;

/**
 * One track's sample table, spread out, in decode order. Times are microseconds on the movie's
 * timeline, after the track's edit list.
 *
 * @param keys which samples decoding can start from
 * @param end when the last sample stops being shown
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too many to box.
record Samples(long[] offsets, int[] sizes, long[] decoded, long[] shown, BitSet keys, long end) {
  /** Eighteen hours at 60 pictures a second. */
  private static final int MAX_COUNT = 4_000_000;

  private static final int MAX_BYTES = 15 << 20;

  static Samples of(TrackBox track, long movieScale) throws Unplayable {
    SampleTableBox table = track.getSampleTableBox();
    long count = table.getSampleSizeBox().getSampleCount();
    if (count < 1 || count > MAX_COUNT) {
      throw new Unplayable(
          "a track has " + count + " samples; from 1 to " + MAX_COUNT + " can be played");
    }
    int[] sizes = new int[(int) count];
    for (int i = 0; i < count; i++) {
      long size = table.getSampleSizeBox().getSampleSizeAtIndex(i);
      if (size < 0 || size > MAX_BYTES) {
        throw new Unplayable("a frame has more than " + (MAX_BYTES >> 20) + " MiB");
      }
      sizes[i] = (int) size;
    }
    long scale = track.getMediaBox().getMediaHeaderBox().getTimescale();
    long start = start(track, scale, movieScale);
    long[] lengths =
        spread(
            table.getTimeToSampleBox().getEntries(),
            sizes.length,
            TimeToSampleBox.Entry::getCount,
            TimeToSampleBox.Entry::getDelta);
    CompositionTimeToSample reordering = table.getCompositionTimeToSample();
    long[] shown =
        reordering == null
            ? new long[sizes.length]
            : spread(
                reordering.getEntries(),
                sizes.length,
                CompositionTimeToSample.Entry::getCount,
                CompositionTimeToSample.Entry::getOffset);
    long[] decoded = new long[sizes.length];
    long end = 0;
    long latest = Long.MIN_VALUE;
    long ticks = start;
    for (int i = 0; i < sizes.length; ticks += lengths[i++]) {
      // Lengths go by the order of decoding, so a pause's may be that of a picture after it.
      if (ticks + shown[i] >= latest) {
        latest = ticks + shown[i];
        end = Math.max(0, micros(latest + lengths[i], scale));
      }
      decoded[i] = micros(ticks, scale);
      shown[i] = micros(ticks + shown[i], scale);
    }
    return new Samples(
        offsets(table, sizes), sizes, decoded, shown, keys(table, sizes.length), end);
  }

  int count() {
    return sizes.length;
  }

  long earliest() {
    return Arrays.stream(shown).min().orElseThrow();
  }

  /** Where its last byte ends in the file. */
  long reach() {
    return IntStream.range(0, count()).mapToLong(i -> offsets[i] + sizes[i]).max().orElseThrow();
  }

  /** The last key sample that is shown at or before a time, or else the first of all. */
  int keyAt(long time) {
    return keys.stream().takeWhile(key -> shown[key] <= time).max().orElse(0);
  }

  /**
   * Where the first sample is decoded, in the track's ticks: after an empty edit, less what is cut.
   */
  private static long start(TrackBox track, long scale, long movieScale) throws Unplayable {
    List<EditListBox.Entry> edits =
        track.getBoxes(EditListBox.class, true).stream()
            .flatMap(list -> list.getEntries().stream())
            .toList();
    if (edits.stream().filter(edit -> edit.getMediaTime() >= 0).count() > 1) {
      throw new Unplayable("its edit list joins several pieces");
    }
    long start = 0;
    for (EditListBox.Entry edit : edits) {
      if (edit.getMediaTime() >= 0) {
        return start - edit.getMediaTime();
      }
      start += edit.getSegmentDuration() * scale / movieScale;
    }
    return start;
  }

  /** The values of a table of runs, one for each sample. */
  private static <T> long[] spread(
      List<T> runs, int count, ToLongFunction<T> length, ToLongFunction<T> value)
      throws Unplayable {
    long[] values = new long[count];
    int at = 0;
    for (T run : runs) {
      int to = (int) Math.min(count, at + length.applyAsLong(run));
      Arrays.fill(values, at, to, value.applyAsLong(run));
      at = to;
    }
    if (at < count) {
      throw Unplayable.damaged();
    }
    return values;
  }

  private static long[] offsets(SampleTableBox table, int[] sizes) throws Unplayable {
    long[] chunks = table.getChunkOffsetBox().getChunkOffsets();
    long[] perChunk = table.getSampleToChunkBox().blowup(chunks.length);
    long[] offsets = new long[sizes.length];
    int sample = 0;
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      long at = chunks[chunk];
      for (long i = 0; i < perChunk[chunk] && sample < sizes.length; i++) {
        offsets[sample] = at;
        at += sizes[sample++];
      }
    }
    if (sample < sizes.length) {
      throw Unplayable.damaged();
    }
    return offsets;
  }

  private static BitSet keys(SampleTableBox table, int count) {
    BitSet keys = new BitSet();
    SyncSampleBox listed = table.getSyncSampleBox();
    if (listed == null) {
      keys.set(0, count);
    } else {
      Arrays.stream(listed.getSampleNumber())
          .filter(number -> number >= 1 && number <= count)
          .forEach(number -> keys.set((int) number - 1));
    }
    return keys;
  }

  private static long micros(long ticks, long scale) {
    return Math.round(ticks * 1e6 / (double) scale);
  }
}
