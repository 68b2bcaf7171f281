package org.lamina.media.outline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.BlockCutter;

/**
 * Cuts a movie into blocks of outlines. A frame's outline has its time, its role and its stored
 * length, but no packets and no fingerprint, and costs only the NAL headers to read. That is all
 * that cutting and layering need. A title with no pictures is cut by fingerprints of its sound, so
 * its frames are read whole.
 */
final class BlockOutliner implements BlockCutter.Sink {
  /**
   * Bounds the heap and the time that one block takes: nearly two hours at 60 pictures a second.
   */
  private static final int MAX_PICTURES = 400_000;

  /** The same with sound, of which a still picture may have eight hours. */
  private static final int MAX_FRAMES = 1_500_000;

  /** With more damaged samples in a row, the file is not whole. */
  private static final int MAX_DAMAGED = 30;

  /** Bound the samples with no picture that may stand before one that has. */
  private static final int MAX_GATHERED = 1000;

  private static final int MAX_GATHERED_BYTES = 1 << 20;

  private static final ByteBuffer NO_PACKETS = ByteBuffer.allocate(0);

  /**
   * A closed block.
   *
   * @param following the block that starts at its end; null at the movie's end
   */
  record Outline(BlockFrames frames, boolean whole, @Nullable BlockFrames following) {}

  /**
   * What makes the frame of an outline.
   *
   * @param samples a picture's own, after any samples that hold no picture
   */
  private record Unread(List<MovieReader.Sample> samples, List<byte[]> parameterSets) {}

  private final MovieReader reader;
  private final MediaFile file;

  /** Null where a walk needs no ranges of its own: on a disk, or in a file with no tables. */
  private final @Nullable SampleFetcher fetcher;

  private final Tracks tracks;
  private final MediaTime duration;
  private final ParameterSets inForce;
  private final BlockCutter cutter;
  private final Deque<BlockFrames> open = new ArrayDeque<>();
  private final Deque<Outline> closed = new ArrayDeque<>();
  private final IdentityHashMap<Frame, Unread> unread = new IdentityHashMap<>();

  /** The samples of the picture that is being gathered, and what has been read of them. */
  private final List<MovieReader.Sample> samples = new ArrayList<>();

  private final List<byte[]> parts = new ArrayList<>();
  private int omitted;
  private int gatheredBytes;
  private boolean decodable;
  private long latest;
  private boolean inLeadIn;
  private int pictures;
  private int frames;
  private int damagedInARow;
  private int damaged;
  private String damage = "";

  /** The first block that it gives starts at or before the block that is requested. */
  BlockOutliner(
      Movie movie,
      MediaFile file,
      MovieReader reader,
      MovieBlocks.Request request,
      CachedLayers cached)
      throws IOException {
    this.reader = reader;
    this.file = file;
    tracks = Tracks.of(movie.sdp().tracks());
    duration = requireNonNull(movie.sdp().duration());
    decodable = !tracks.keyed();
    inForce = new ParameterSets(tracks.get(tracks.lead()));
    int slot = SlotGrid.slot(reader.syncSampleAt(request.latestStart()).micros());
    if (slot == 0) {
      inForce.startWithDescribed();
    }
    MediaTime start =
        slot == 0
            ? MediaTime.ZERO
            : new MediaTime(SlotGrid.line(slot)).minus(BlockBuilder.leadIn(tracks));
    reader.seek(start);
    fetcher =
        file.isRemote() && movie.container().hasSampleTables()
            ? new SampleFetcher(tracks, reader, file, request, cached, slot)
            : null;
    inLeadIn = slot > 0;
    cutter = new BlockCutter(tracks, Landmark.at(start), start.micros(), false, this);
    cutter.awaitSilentTracks();
  }

  /** The next block that has closed, if one has. */
  @Nullable Outline takeClosed() {
    return closed.poll();
  }

  boolean hasEnded() {
    return open.isEmpty();
  }

  /** The next block to close, once decoding can start in it. */
  @Nullable BlockFrames growing() {
    return decodable && !inLeadIn ? open.peek() : null;
  }

  /** The latest time of any frame so far, in microseconds. */
  long latest() {
    return latest;
  }

  /** Whether {@link #advance} would wait for a link. */
  boolean isDry() {
    return fetcher != null && fetcher.isDry();
  }

  /** Why the latest sample was left out; empty if none has been. */
  String damage() {
    return damage;
  }

  /** How many samples have been left out since the last call, because they are damaged. */
  int takeDamaged() {
    int count = damaged;
    damaged = 0;
    return count;
  }

  /** Takes in the next sample. */
  void advance() throws IOException {
    MovieReader.Sample sample = fetcher == null ? reader.next() : fetcher.next(open.size() > 1);
    if (sample == null) {
      long end = Math.max(duration.micros(), latest + BlockCutter.GUARD);
      cutter.finish(Landmark.at(new MediaTime(end)), BlockFrames.State.LAST, decodable);
      return;
    }
    boolean picture = tracks.keyed() && sample.track() == tracks.lead();
    if (++frames > MAX_FRAMES || (picture && ++pictures > MAX_PICTURES)) {
      throw new UnplayableFile(
          "no key frame comes for "
              + (frames > MAX_FRAMES ? MAX_FRAMES + " frames" : MAX_PICTURES + " pictures"));
    }
    try {
      if (!tracks.keyed()) {
        cut(Packetizer.frame(sample.track(), reader.read(sample), List.of()));
      } else if (picture) {
        picture(sample);
      } else {
        MovieReader.Headers sound = reader.readHeaders(sample);
        int length = Frame.lengthOf(Packetizer.packets(sound.unit())) + sound.omitted();
        outline(new Unread(List.of(sample), List.of()), FrameRole.PLAIN, length);
      }
      damagedInARow = sample.track() == tracks.lead() ? 0 : damagedInARow;
    } catch (UnplayableFile cause) {
      damaged++;
      damage = String.valueOf(cause.getMessage());
      if (++damagedInARow > MAX_DAMAGED) {
        throw cause;
      }
    }
    if (samples.size() > MAX_GATHERED || gatheredBytes > MAX_GATHERED_BYTES) {
      throw new UnplayableFile("its video has no pictures");
    }
  }

  /** Has the bytes of some outlines fetched together. */
  void willRead(List<Frame> outlines) throws IOException {
    if (file.isRemote()) {
      file.willRead(outlines.stream().flatMap(this::rangesOf).toList());
    }
  }

  /** Nothing that lies before an outline in the file is needed any more. */
  void hasCome(Frame outline) {
    rangesOf(outline).findFirst().ifPresent(range -> file.hasRead(range.offset()));
  }

  /** A block's pictures have turned out to be above the wanted layers. */
  void unwanted(List<Layering.Entry> entries) {
    if (fetcher != null) {
      fetcher.review(entries);
    }
  }

  /**
   * Reads the frame of an outline; null if its sample turns out to be damaged. Any other frame is
   * returned as it is.
   */
  @Nullable Frame read(Frame outline) throws IOException {
    Unread source = unread.get(outline);
    if (source == null) {
      return outline;
    }
    AccessUnit unit = null;
    List<byte[]> all = new ArrayList<>();
    try {
      for (MovieReader.Sample sample : source.samples()) {
        unit = reader.read(sample);
        all.addAll(unit.parts());
      }
    } catch (UnplayableFile cause) {
      damaged++;
      damage = String.valueOf(cause.getMessage());
      return null;
    }
    return Packetizer.frame(
        outline.track(), requireNonNull(unit).with(all), source.parameterSets());
  }

  /**
   * Some frames of a block will not be read again, but for the sound that the next block shares.
   */
  void forget(BlockFrames block, List<Frame> outlines) {
    Landmark end = block.end();
    long shared = end == null ? Long.MAX_VALUE : end.time().micros() - BlockCutter.GUARD;
    outlines.stream()
        .filter(frame -> tracks.isPicture(frame) || frame.time() < shared)
        .forEach(unread::remove);
  }

  private Stream<MediaFile.Range> rangesOf(Frame outline) {
    return Stream.ofNullable(unread.get(outline))
        .flatMap(source -> source.samples().stream())
        .filter(sample -> sample.size() > 0)
        .map(sample -> new MediaFile.Range(sample.offset(), sample.size()));
  }

  private MovieReader.Headers headers(MovieReader.Sample picture) throws IOException {
    if (fetcher == null) {
      return reader.readHeaders(picture);
    }
    long before = reader.bytesRead();
    MovieReader.Headers headers = reader.readFirstHeaders(picture);
    fetcher.headersTook(picture, reader.bytesRead() - before);
    return headers;
  }

  /** As from an origin, a sample with only parameter sets travels with the picture after it. */
  private void picture(MovieReader.Sample sample) throws IOException {
    MovieReader.Headers headers = headers(sample);
    Track track = tracks.get(sample.track());
    samples.add(sample);
    parts.addAll(headers.unit().parts());
    omitted += headers.omitted();
    List<RtpPacket> packets = Packetizer.packets(headers.unit().with(parts));
    FrameInspector seen = FrameInspector.of(track, packets);
    if (seen.role() == FrameRole.PLAIN) {
      gatheredBytes = Frame.lengthOf(packets);
      return;
    }
    List<byte[]> sets = inForce.toAdd(packets, seen);
    decodable |= seen.role().startsGop();
    if (decodable) {
      int length = Frame.lengthOf(ParameterSets.added(track, sets, packets)) + omitted;
      outline(new Unread(List.copyOf(samples), sets), seen.role(), length);
    }
    samples.clear();
    parts.clear();
    omitted = 0;
    gatheredBytes = 0;
  }

  private void outline(Unread source, FrameRole role, int length) {
    MovieReader.Sample sample = source.samples().get(source.samples().size() - 1);
    long time = tracks.get(sample.track()).micros(sample.ticks());
    var outline =
        new Frame(
            sample.track(),
            sample.ticks(),
            time,
            role,
            Landmark.NO_FINGERPRINT,
            NO_PACKETS,
            0,
            length);
    unread.put(outline, source);
    cut(outline);
  }

  private void cut(Frame frame) {
    latest = Math.max(latest, frame.time());
    cutter.add(frame);
  }

  @Override
  public void opened(BlockFrames block) {
    open.add(block);
    pictures = 0;
    frames = 0;
  }

  @Override
  public void closed(BlockFrames block, boolean whole) {
    open.remove(block);
    if (inLeadIn) {
      // What comes before the slot's line is only the tail of a block.
      forget(block, block.frames());
      inLeadIn = false;
    } else {
      closed.add(new Outline(block, whole, open.peek()));
    }
  }
}
