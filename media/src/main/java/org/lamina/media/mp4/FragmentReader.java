package org.lamina.media.mp4;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.StoredSample;

/** Reads the samples that {@code moof} boxes list (ISO 14496-12, 8.8.7, 8.8.8 and 8.8.12). */
final class FragmentReader {
  private static final int BASE_OFFSET = 0x1;
  private static final int DESCRIPTION = 0x2;
  private static final int DEFAULT_DURATION = 0x8;
  private static final int DEFAULT_SIZE = 0x10;
  private static final int DEFAULT_FLAGS = 0x20;
  private static final int BASE_IS_MOOF = 0x20000;

  private static final int DATA_OFFSET = 0x1;
  private static final int FIRST_FLAGS = 0x4;
  private static final int DURATIONS = 0x100;
  private static final int SIZES = 0x200;
  private static final int FLAGS = 0x400;
  private static final int COMPOSITION_OFFSETS = 0x800;
  private static final int ROWS = DURATIONS | SIZES | FLAGS | COMPOSITION_OFFSETS;

  /** A sample's flags say that it is no sync sample, or that it depends on others. */
  private static final int DEPENDENT = 0x0101_0000;

  /** How the box starts in which Smooth Streaming states a fragment's time. */
  private static final long TFXD = 0x6d1d9b05_42d544e6L;

  /** Half an hour of 60 pictures a second, with sound. */
  private static final int MAX_SAMPLES = 200_000;

  private static final FragmentTrack.Defaults NONE = new FragmentTrack.Defaults(1, 0, 0, 0);

  /** A sample of a track that goes on from the one before. Its times are in ticks. */
  record Listed(
      long offset,
      int size,
      long duration,
      long compositionOffset,
      boolean sync,
      int description) {}

  private final List<FragmentTrack> tracks;
  private final List<Integer> ids;
  private final Map<Integer, FragmentTrack.Defaults> defaults;
  private final long end;

  /** For each track, when its next sample is decoded, in the ticks of its media. */
  private final long[] decoded;

  /** Where the samples go on if a run does not say. */
  private long offset;

  private int listed;
  private boolean fromTheStart;
  private boolean lackedMedia;

  FragmentReader(
      List<FragmentTrack> tracks, Map<Integer, FragmentTrack.Defaults> defaults, long end) {
    this.tracks = tracks;
    this.defaults = defaults;
    this.end = end;
    ids = tracks.stream().map(FragmentTrack::id).toList();
    decoded = new long[tracks.size()];
  }

  /** The next fragment does not follow the last. */
  void restart(boolean atTheStart) {
    Arrays.fill(decoded, 0);
    fromTheStart = atTheStart;
  }

  /** Whether a sample has lain beyond the file's end. */
  boolean hasLackedMedia() {
    return lackedMedia;
  }

  /** When the fragment's first track starts, or else another; empty if it does not say. */
  OptionalLong time(ByteBuffer moof) {
    OptionalLong time = OptionalLong.empty();
    try {
      for (ByteBuffer traf : HeldBox.all(moof, "traf")) {
        int place = ids.indexOf(HeldBox.all(traf, "tfhd").get(0).getInt(4));
        OptionalLong ticks = statedTicks(traf);
        if (place >= 0
            && ticks.isPresent()
            && !tracks.get(place).descriptions().first().isText()
            && (place == 0 || time.isEmpty())) {
          time = OptionalLong.of(tracks.get(place).placed(ticks.getAsLong()));
        }
      }
      return time;
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException noFragment) {
      return OptionalLong.empty();
    }
  }

  /** Adds the samples of the content of a {@code moof} that starts at an offset. */
  void read(ByteBuffer moof, long start, List<StoredSample> found) throws UnplayableFile {
    offset = start;
    listed = 0;
    try {
      for (ByteBuffer traf : HeldBox.all(moof, "traf")) {
        track(traf, start, found);
      }
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException damaged) {
      throw UnplayableFile.damagedAt(start);
    }
  }

  void add(int place, Listed sample, List<StoredSample> found) throws UnplayableFile {
    if (sample.offset < 0 || found.size() >= MAX_SAMPLES) {
      throw sample.offset < 0 ? UnplayableFile.damaged() : tooLong();
    }
    FragmentTrack track = tracks.get(place);
    long ticks = decoded[place];
    decoded[place] += sample.duration;
    lackedMedia |= sample.offset > end - sample.size;
    boolean sync = sample.sync || !track.descriptions().first().isVideo();
    if (sample.offset <= end - sample.size && sample.size > track.descriptions().blankBytes()) {
      found.add(
          new StoredSample(
              place,
              track.placed(ticks + sample.compositionOffset),
              track.placed(ticks),
              track.micros(sample.duration),
              sync,
              sample.offset,
              sample.size,
              track.descriptions().layout(sample.description, sync)));
    }
  }

  private void track(ByteBuffer traf, long moof, List<StoredSample> found) throws UnplayableFile {
    ByteBuffer header = HeldBox.all(traf, "tfhd").get(0);
    int flags = header.getInt();
    int id = header.getInt();
    long base =
        has(flags, BASE_OFFSET) ? header.getLong() : has(flags, BASE_IS_MOOF) ? moof : offset;
    FragmentTrack.Defaults usual = defaults.getOrDefault(id, NONE);
    var own =
        new FragmentTrack.Defaults(
            has(flags, DESCRIPTION) ? header.getInt() : usual.description(),
            has(flags, DEFAULT_DURATION) ? header.getInt() : usual.duration(),
            has(flags, DEFAULT_SIZE) ? header.getInt() : usual.size(),
            has(flags, DEFAULT_FLAGS) ? header.getInt() : usual.flags());
    int place = ids.indexOf(id);
    if (place >= 0) {
      OptionalLong ticks = statedTicks(traf);
      if (ticks.isEmpty() && !fromTheStart) {
        throw UnplayableFile.untilRemuxed("its fragments do not state their times");
      }
      decoded[place] = ticks.orElse(decoded[place]);
    }
    offset = base;
    for (ByteBuffer trun : HeldBox.all(traf, "trun")) {
      run(trun, place, base, own, found);
    }
  }

  /** The run of a track that is not played, at place -1, only moves the offset on. */
  private void run(
      ByteBuffer trun, int place, long base, FragmentTrack.Defaults usual, List<StoredSample> found)
      throws UnplayableFile {
    int flags = trun.getInt();
    long count = Integer.toUnsignedLong(trun.getInt());
    offset = has(flags, DATA_OFFSET) ? base + trun.getInt() : offset;
    int firstFlags = has(flags, FIRST_FLAGS) ? trun.getInt() : usual.flags();
    boolean alike =
        !has(flags, ROWS) && (place < 0 || tracks.get(place).descriptions().first().pcm() != null);
    // PCM lists each instant as a sample, so a second's worth of them is taken as one.
    long step = alike ? (place < 0 ? count : tracks.get(place).scale()) : 1;
    for (long done = 0; done < count; done += step) {
      if (++listed > MAX_SAMPLES) {
        throw tooLong();
      }
      long joined = Math.min(step, count - done);
      long duration =
          joined * Integer.toUnsignedLong(has(flags, DURATIONS) ? trun.getInt() : usual.duration());
      long size = joined * Integer.toUnsignedLong(has(flags, SIZES) ? trun.getInt() : usual.size());
      int sampleFlags = has(flags, FLAGS) ? trun.getInt() : done == 0 ? firstFlags : usual.flags();
      int shift = has(flags, COMPOSITION_OFFSETS) ? trun.getInt() : 0;
      if (place >= 0) {
        add(
            place,
            new Listed(
                offset,
                StoredSample.checked(size),
                duration,
                shift,
                !has(sampleFlags, DEPENDENT),
                usual.description()),
            found);
      }
      offset += size;
    }
  }

  private static OptionalLong statedTicks(ByteBuffer traf) {
    return Stream.concat(
            HeldBox.all(traf, "tfdt").stream(),
            HeldBox.all(traf, "uuid").stream()
                .filter(box -> box.getLong(0) == TFXD)
                .map(box -> box.position(16)))
        .mapToLong(box -> HeldBox.number(box, box.getInt() >>> 24 == 1))
        .findFirst();
  }

  private static UnplayableFile tooLong() {
    return UnplayableFile.untilRemuxed("a fragment has more than " + MAX_SAMPLES + " samples");
  }

  private static boolean has(int flags, int any) {
    return (flags & any) != 0;
  }
}
