package org.lamina.media.outline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.frame.Tracks;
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
   * Bounds the heap and the time that one block takes: an hour of 60 pictures a second, and sound.
   */
  private static final int MAX_SAMPLES = 400_000;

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
  private boolean decodable;
  private long latest;

  /** The first block that it gives starts at or before the block that holds a position. */
  BlockOutliner(Movie movie, MovieReader reader, MediaTime position) throws IOException {
    this.reader = reader;
    tracks = Tracks.of(movie.sdp().tracks());
    duration = requireNonNull(movie.sdp().duration());
    decodable = !tracks.keyed();
    inForce = new ParameterSets(tracks.get(tracks.lead()));
    int slot = SlotGrid.slot(reader.syncSampleAt(position).micros());
    if (slot == 0) {
      inForce.startWithDescribed();
    }
    MediaTime start =
        slot == 0
            ? MediaTime.ZERO
            : new MediaTime(SlotGrid.line(slot)).minus(BlockBuilder.leadIn(tracks));
    reader.seek(start);
    cutter = new BlockCutter(tracks, Landmark.at(start), start.micros(), false, this);
    if (slot > 0) {
      next(); // What comes before the slot's line is only the tail of a block.
    }
  }

  /** Null after the last block. */
  @Nullable Outline next() throws IOException {
    for (int count = 0; closed.isEmpty() && !open.isEmpty(); count++) {
      if (count > MAX_SAMPLES) {
        throw new UnplayableFile("no key frame comes for " + MAX_SAMPLES + " frames");
      }
      MovieReader.Sample sample = reader.next();
      if (sample == null) {
        long end = Math.max(duration.micros(), latest + BlockCutter.GUARD);
        cutter.finish(Landmark.at(new MediaTime(end)), BlockFrames.State.LAST, decodable);
      } else if (!tracks.keyed()) {
        cut(Packetizer.frame(sample.track(), reader.read(sample), List.of()));
      } else if (sample.track() == tracks.lead()) {
        picture(sample);
      } else {
        MovieReader.Headers sound = reader.readHeaders(sample);
        int length = Frame.lengthOf(Packetizer.packets(sound.unit())) + sound.omitted();
        outline(new Unread(List.of(sample), List.of()), FrameRole.PLAIN, length);
      }
    }
    return closed.poll();
  }

  /** Reads the frame of an outline. Any other frame is returned as it is. */
  Frame read(Frame outline) throws IOException {
    Unread source = unread.get(outline);
    if (source == null) {
      return outline;
    }
    AccessUnit unit = null;
    List<byte[]> all = new ArrayList<>();
    for (MovieReader.Sample sample : source.samples()) {
      unit = reader.read(sample);
      all.addAll(unit.parts());
    }
    Frame frame =
        Packetizer.frame(outline.track(), requireNonNull(unit).with(all), source.parameterSets());
    if (frame.length() != outline.length() || frame.role() != outline.role()) {
      throw new UnplayableFile("a frame has changed while it was read");
    }
    return frame;
  }

  /** No frame of a block will be read again, but for the sound that the next block shares. */
  void forget(Outline block) {
    long end = requireNonNull(block.frames().end()).time().micros();
    block.frames().frames().stream()
        .filter(frame -> tracks.isPicture(frame) || frame.time() + BlockCutter.GUARD < end)
        .forEach(unread::remove);
  }

  /** As from an origin, a sample with only parameter sets travels with the picture after it. */
  private void picture(MovieReader.Sample sample) throws IOException {
    MovieReader.Headers headers = reader.readHeaders(sample);
    Track track = tracks.get(sample.track());
    samples.add(sample);
    parts.addAll(headers.unit().parts());
    omitted += headers.omitted();
    List<RtpPacket> packets = Packetizer.packets(headers.unit().with(parts));
    FrameInspector seen = FrameInspector.of(track, packets);
    if (seen.role() == FrameRole.PLAIN) {
      if (samples.size() > MAX_GATHERED || Frame.lengthOf(packets) > MAX_GATHERED_BYTES) {
        throw new UnplayableFile("its video has no pictures");
      }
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
  }

  @Override
  public void closed(BlockFrames block, boolean whole) {
    open.remove(block);
    closed.add(new Outline(block, whole, open.peek()));
  }
}
