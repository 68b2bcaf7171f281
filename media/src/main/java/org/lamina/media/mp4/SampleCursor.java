package org.lamina.media.mp4;

import java.io.IOException;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;

/**
 * One sample of a track, with its row in each table. It moves forward, in the order of decoding.
 */
final class SampleCursor {

  /** Some writers mean a step back by a duration this near to 2^32. ffmpeg has the same bound. */
  private static final int MAX_STEP_BACK = 480_000;

  /** A larger shift between decoding and showing is garbage, as in some writers' last rows. */
  private static final int MAX_COMPOSITION_OFFSET = 1 << 28;

  private final Run durations = new Run();
  private final Run compositionOffsets = new Run();
  private int number = -1;
  private boolean ended;
  private long offset;
  private int size;
  private long decoded;
  private long duration;

  /** The ticks of steps back, which later durations make up for so that time only rises. */
  private long owed;

  private int compositionOffset;
  private int chunk;
  private int chunkRun;
  private int description;
  private long perChunk;
  private long leftInChunk;
  private int keyRow;
  private int firstNumber = 1;
  private boolean key;

  /**
   * Before the first sample.
   *
   * @param start when that is decoded, in ticks
   */
  SampleCursor(long start) {
    decoded = start;
  }

  SampleCursor(SampleCursor other) {
    durations.moveTo(other.durations);
    compositionOffsets.moveTo(other.compositionOffsets);
    number = other.number;
    ended = other.ended;
    offset = other.offset;
    size = other.size;
    decoded = other.decoded;
    duration = other.duration;
    owed = other.owed;
    compositionOffset = other.compositionOffset;
    chunk = other.chunk;
    chunkRun = other.chunkRun;
    description = other.description;
    perChunk = other.perChunk;
    leftInChunk = other.leftInChunk;
    keyRow = other.keyRow;
    firstNumber = other.firstNumber;
    key = other.key;
  }

  /** From 0. Past the last sample, it is their count. */
  int number() {
    return number;
  }

  boolean hasEnded() {
    return ended;
  }

  long offset() {
    return offset;
  }

  int size() {
    return size;
  }

  /** In ticks, like the next two. */
  long decoded() {
    return decoded;
  }

  long shown() {
    return decoded + compositionOffset;
  }

  long duration() {
    return duration;
  }

  /** The number of its sample description, from 1. */
  int description() {
    return description;
  }

  boolean isKey() {
    return key;
  }

  /** Moves on, and says whether there was another sample with a size and a place. */
  boolean next(SampleTables.Open tables) throws IOException {
    number++;
    decoded += duration;
    TrackFormat.Pcm pcm = tables.pcm();
    if (pcm != null) {
      ended = !nextPacket(tables, pcm);
      return !ended;
    }
    ended = number >= tables.sizes().count() || !place(tables, 1);
    if (ended) {
      return false;
    }
    size =
        StoredSample.checked(
            tables.fixedSize() > 0 ? tables.fixedSize() : tables.sizes().number(number));
    time(tables);
    FileTable.Rows keys = tables.keys();
    key = keys == null || isListed(keys);
    return true;
  }

  /** Whether the chunks have room for at least so many samples after the last. */
  boolean hasPlacesFor(SampleTables.Open tables, long samples) throws IOException {
    long places = leftInChunk;
    while (places < samples && nextChunk(tables)) {
      places += perChunk;
    }
    return places >= samples;
  }

  /** QuickTime states a size of 1 for a sample of any size. Each instant lasts one tick. */
  private boolean nextPacket(SampleTables.Open tables, TrackFormat.Pcm pcm) throws IOException {
    if (!place(tables, Math.max(1, tables.fixedSize() / pcm.bytes()))) {
      return false;
    }
    duration = Math.min(pcm.perPacket(), leftInChunk + 1);
    leftInChunk -= duration - 1;
    size = (int) duration * pcm.bytes();
    key = true;
    return true;
  }

  /** Takes one of a chunk's places, of which each sample in the tables has so many. */
  private boolean place(SampleTables.Open tables, long places) throws IOException {
    offset += size;
    if (leftInChunk == 0) {
      if (!nextChunk(tables) || perChunk == 0) {
        return false;
      }
      offset = tables.chunks().number(chunk - 1);
      leftInChunk = perChunk * places;
    }
    leftInChunk--;
    if (offset < Boxes.HEADER) {
      throw UnplayableFile.damaged();
    }
    return true;
  }

  /** The first run holds from the first chunk, whichever it names, and an empty one is skipped. */
  private boolean nextChunk(SampleTables.Open tables) throws IOException {
    if (chunk == tables.chunks().count()) {
      return false;
    }
    chunk++;
    FileTable.Rows runs = tables.chunkRuns();
    while (chunkRun < runs.count() && (perChunk == 0 || runs.field(chunkRun, 0) <= chunk)) {
      description = runs.field(chunkRun, 2);
      int samples = runs.field(chunkRun++, 1);
      perChunk = samples > 0 ? samples : perChunk;
    }
    return true;
  }

  /** Past the end of their tables, samples last as long as the one before, and are not shifted. */
  private void time(SampleTables.Open tables) throws IOException {
    durations.next(tables.durations());
    int stated = durations.value;
    long wanted = stated < 0 && stated >= -MAX_STEP_BACK ? stated : Integer.toUnsignedLong(stated);
    duration = wanted == 0 ? 0 : Math.max(1, wanted - owed);
    owed += duration - wanted;
    boolean reordered =
        compositionOffsets.next(tables.compositionOffsets())
            && Math.abs((long) compositionOffsets.value) <= MAX_COMPOSITION_OFFSET;
    compositionOffset = reordered ? compositionOffsets.value : 0;
  }

  /** Samples are numbered from 1, except by writers whose list starts with 0. */
  private boolean isListed(FileTable.Rows keys) throws IOException {
    if (number == 0 && keys.count() > 0 && keys.number(0) == 0) {
      firstNumber = 0;
    }
    while (keyRow < keys.count() && keys.number(keyRow) - firstNumber < number) {
      keyRow++;
    }
    return keyRow < keys.count() && keys.number(keyRow) - firstNumber == number;
  }

  /** A place in a table whose rows give one value to a number of samples. */
  private static final class Run {
    private int row;
    private long left;
    private int value;

    /** False past the table's end, where the value stays. */
    boolean next(FileTable.Rows rows) throws IOException {
      while (left <= 0) {
        if (row == rows.count()) {
          return false;
        }
        left = rows.field(row, 0);
        value = left > 0 ? rows.field(row, 1) : value;
        row++;
      }
      left--;
      return true;
    }

    void moveTo(Run other) {
      row = other.row;
      left = other.left;
      value = other.value;
    }
  }
}
