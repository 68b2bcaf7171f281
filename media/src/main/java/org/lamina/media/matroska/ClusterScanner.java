package org.lamina.media.matroska;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;

/**
 * Goes through the blocks of clusters. It needs no cluster's size, which a crash leaves unknown.
 */
final class ClusterScanner implements SampleScanner {

  private static final int TIMESTAMP = 0xe7;
  private static final int CHECKSUM = 0xbf;
  private static final int SIMPLE_BLOCK = 0xa3;
  private static final int BLOCK_GROUP = 0xa0;
  private static final int BLOCK = 0xa1;
  private static final int BLOCK_DURATION = 0x9b;
  private static final int REFERENCE = 0xfb;

  private static final int KEY = 0x80;
  private static final int MAX_IN_GROUP = 64;

  /** Holds a block's header with the sizes of its laced frames. */
  private static final int LACED_HEADER = 16 << 10;

  private static final int PLAIN_HEADER = 11;

  /** So far beyond damage, a cluster shows that the damage is not the file's end. */
  private static final int MAX_SEARCH = 32 << 20;

  private final FileWindow file;
  private final List<MatroskaTrack> tracks;
  private final List<Long> numbers;
  private final double tick;
  private final SoundGrid grid;

  /** For each track, the latest time at which a frame has been shown. */
  private final long[] highest;

  private final Set<String> notes = new LinkedHashSet<>();
  private long position;
  private long clusterTicks;

  /**
   * A scanner of some tracks.
   *
   * @param tick of the file's timestamps, in microseconds
   * @param lacksEnd whether the file states a greater length than it has
   */
  ClusterScanner(
      FileWindow file, List<MatroskaTrack> tracks, double tick, SoundGrid grid, boolean lacksEnd) {
    this.file = file;
    this.tracks = tracks;
    this.tick = tick;
    this.grid = grid;
    numbers = tracks.stream().map(MatroskaTrack::number).toList();
    highest = new long[tracks.size()];
    if (lacksEnd) {
      notes.add(CUT_SHORT);
    }
  }

  /** Some writers' cues point a little before their cluster. */
  @Override
  public void moveTo(SeekPoint point) throws IOException {
    SeekPoint cluster = find(point.offset(), file.end());
    position = cluster == null ? file.end() : cluster.offset();
    Arrays.fill(highest, Long.MIN_VALUE);
  }

  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    if (position >= file.end()) {
      return false;
    }
    Element next = Element.at(file, position);
    if (next != null && next.id() == Element.CLUSTER) {
      position = next.body();
      return true;
    }
    if (next == null || next.id() == Element.EBML || !next.endsBy(file.end())) {
      return stop(next != null && next.id() == Element.EBML);
    }
    try {
      switch (next.id()) {
        case TIMESTAMP -> clusterTicks = number(next);
        case SIMPLE_BLOCK -> block(next, null, 0, found);
        case BLOCK_GROUP -> group(next, found);
        default -> {}
      }
    } catch (BufferUnderflowException damaged) {
      return stop(false);
    }
    position = next.end();
    return true;
  }

  @Override
  public @Nullable SeekPoint find(long offset, long limit) throws IOException {
    for (long at = file.find(Element.CLUSTER, offset, limit);
        at >= 0;
        at = file.find(Element.CLUSTER, at + 1, limit)) {
      Element cluster = Element.at(file, at);
      Element first = cluster == null ? null : Element.at(file, cluster.body());
      first =
          first != null && first.id() == CHECKSUM && first.size() == Integer.BYTES
              ? Element.at(file, first.end())
              : first;
      if (first != null
          && first.id() == TIMESTAMP
          && first.size() <= Long.BYTES
          && first.endsBy(file.end())) {
        return new SeekPoint(at, Math.round((double) number(first) * tick));
      }
    }
    return null;
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  private boolean stop(boolean joined) throws IOException {
    if (joined) {
      throw UnplayableFile.untilRemuxed("it is several files, joined");
    }
    if (find(position + 1, position + MAX_SEARCH) != null) {
      throw UnplayableFile.damagedAt(position);
    }
    notes.add(CUT_SHORT);
    return false;
  }

  private long number(Element element) throws IOException {
    ByteBuffer bytes = file.bytes(element.body(), (int) Math.min(Long.BYTES, element.size()));
    return Element.unsigned(bytes, bytes.limit());
  }

  /** The group is read at once, so that the window need not go back for its block. */
  private void group(Element group, List<StoredSample> found) throws IOException {
    file.bytes(group.body(), StoredSample.checked(group.size()));
    Element block = null;
    boolean key = true;
    long duration = 0;
    Element child = Element.at(file, group.body());
    for (int seen = 0; child != null && child.endsBy(group.end()) && seen < MAX_IN_GROUP; seen++) {
      block = child.id() == BLOCK ? child : block;
      key &= child.id() != REFERENCE;
      duration = child.id() == BLOCK_DURATION ? number(child) : duration;
      child =
          child.end() < group.end()
              ? Element.read(
                  file.bytes(
                      child.end(), (int) Math.min(Element.MAX_HEADER, group.end() - child.end())),
                  child.end())
              : null;
    }
    if (block != null) {
      block(block, key, duration, found);
    }
  }

  /**
   * A simple block, whose {@code key} is null, says itself whether it is a key frame (section 10).
   */
  private void block(
      Element block, @Nullable Boolean key, long durationTicks, List<StoredSample> found)
      throws IOException {
    ByteBuffer header = file.bytes(block.body(), (int) Math.min(PLAIN_HEADER, block.size()));
    int place = numbers.indexOf(Element.variable(header));
    double time = (double) (clusterTicks + header.getShort()) * tick;
    int flags = header.get();
    if (place < 0) {
      return;
    }
    int lacing = (flags >> 1) & 3;
    if (lacing != 0) {
      header =
          file.bytes(block.body(), (int) Math.min(LACED_HEADER, block.size()))
              .position(header.position());
    }
    List<Long> sizes = Lacing.sizes(lacing, header, block.size());
    MatroskaTrack track = tracks.get(place);
    boolean sync = !track.format().isVideo() || (key == null ? (flags & KEY) != 0 : key);
    long offset = block.body() + header.position();
    time -= (double) track.delay();
    for (long size : sizes) {
      double own = ownMicros(track, offset, size);
      double lasts =
          own > 0
              ? own
              : durationTicks > 0
                  ? (double) durationTicks * tick / sizes.size()
                  : track.frameMicros();
      time = grid.exact(place, time, own);
      long shown = Math.round(time);
      found.add(
          new StoredSample(
              place,
              shown,
              decoded(place, shown),
              Math.round(lasts),
              sync,
              offset,
              StoredSample.checked(size),
              track.format().layout()));
      offset += size;
      time += lasts;
    }
  }

  /** How long a frame of sound lasts by its content; 0 for other frames. */
  private double ownMicros(MatroskaTrack track, long offset, long size) throws IOException {
    TrackFormat format = track.format();
    TrackFormat.Pcm pcm = format.pcm();
    if (pcm != null) {
      return (double) size * 1e6 / pcm.bytes() / pcm.rate();
    }
    if (format.kind() != TrackFormat.Kind.AUDIO) {
      return 0;
    }
    // The layout puts back a header that has been stripped.
    byte[] stored = FileWindow.array(file.bytes(offset, (int) Math.min(Integer.BYTES, size)));
    return SoundFormats.frameMicros(
        format,
        format
            .layout()
            .parts(stored.length, SampleLayout.Bytes.of(stored))
            .get(0)
            .head(Integer.BYTES));
  }

  /**
   * Matroska has no decode times. A picture is due when the one before it is shown, or it is
   * itself.
   */
  private long decoded(int place, long shown) {
    long due =
        highest[place] == Long.MIN_VALUE || !tracks.get(place).format().isVideo()
            ? shown
            : Math.min(shown, highest[place]);
    highest[place] = Math.max(highest[place], shown);
    return due;
  }
}
