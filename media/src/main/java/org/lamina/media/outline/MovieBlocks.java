package org.lamina.media.outline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.file.MediaFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * Reads the lowest layers of a movie's blocks in order, a little at a time. A block is first laid
 * out from the tables and the NAL headers. Then only those of its frames are read that are in a
 * wanted layer and not in the cache, and the key frame at its end, whose fingerprint it states.
 * Every call waits for the disk, and one thread at a time may make them.
 */
public final class MovieBlocks {
  private static final int CHUNK_BYTES = 512 << 10;

  /**
   * What to read.
   *
   * @param from a time in the first block; or, unless it is a viewer's seek, a line of the grid,
   *     for the block that starts in its slot
   * @param layers how many of the lowest layers
   */
  public record Request(UUID edition, Landmark from, boolean seek, int layers) {}

  /** The segments that need not be read from the movie again. */
  public interface Cache {
    /** Empty if a segment, which has about so many bytes, is to be read from the movie. */
    Optional<Segment> find(SegmentId segment, long bytes);
  }

  /** A frame's place in the segments. */
  record Place(int layer, int ordinal, Frame frame) {}

  /**
   * A block whose frames are being read.
   *
   * @param block has the sizes of all its layers, whichever are read
   * @param places those of the wanted layers, in sending order
   */
  public record Layout(Block block, BlockOutliner.Outline outline, int layers, List<Place> places) {
    /** False if it has no key frame, is too long, or lacks sound that came too late. */
    public boolean isWhole() {
      return outline.whole();
    }

    public boolean isTooLong() {
      return outline.frames().bytes() > BlockFrames.MAX_BYTES;
    }

    public boolean endsOpen() {
      return outline.frames().endsOpen();
    }

    /**
     * Sorts the frames of all its chunks, or copies of them in the same order, into their layers.
     */
    public LayeredBlock layered(List<Frame> frames) {
      List<List<Layering.Entry>> entries =
          Stream.<List<Layering.Entry>>generate(ArrayList::new).limit(layers).toList();
      for (int i = 0; i < places.size(); i++) {
        Place place = places.get(i);
        entries.get(place.layer()).add(new Layering.Entry(place.ordinal(), frames.get(i)));
      }
      return new LayeredBlock(block, entries);
    }
  }

  /**
   * The next frames of a block, in sending order.
   *
   * @param bytesRead from the movie's samples, since the chunk before
   */
  public record Chunk(Layout layout, List<Frame> frames, boolean endsBlock, long bytesRead) {}

  private final Tracks tracks;
  private final Request request;
  private final Cache cache;

  /** By their outlines, the key frames that were read for a fingerprint and are yet to be given. */
  private final IdentityHashMap<Frame, Frame> keyFrames = new IdentityHashMap<>();

  private final MovieReader reader;
  private final BlockOutliner outliner;
  private @Nullable Layout layout;
  private int given;
  private long bytesTold;

  /** Reads from the version of the file that the movie was read from. The caller closes it. */
  public MovieBlocks(Movie movie, MediaFile file, Request request, Cache cache) throws IOException {

    this.request = request;
    this.cache = cache;
    tracks = Tracks.of(movie.sdp().tracks());
    reader = new MovieReader(movie, file);
    outliner = new BlockOutliner(movie, reader, request.from().time().plus(MediaTime.TOLERANCE));
  }

  /**
   * Empty after the last block. A seek's first chunk reaches past its position, so that a viewing
   * finds the key frame to start with.
   */
  public Optional<Chunk> read() throws IOException {
    if (layout == null || given == layout.places.size()) {
      layout = nextBlock();
      given = 0;
    }
    if (layout == null) {
      return Optional.empty();
    }
    List<Frame> frames = new ArrayList<>();
    long position = request.from().time().plus(MediaTime.TOLERANCE).micros();
    boolean pastPosition = given > 0;
    for (long bytes = 0;
        given < layout.places.size() && (bytes < CHUNK_BYTES || !pastPosition);
        given++) {
      Frame outline = layout.places.get(given).frame();
      Frame keyFrame = keyFrames.remove(outline);
      frames.add(keyFrame == null ? outliner.read(outline) : keyFrame);
      bytes += outline.length();
      // No key frame of a block is later than the slot in which the block starts.
      pastPosition |=
          (outline.track() == tracks.lead() && outline.time() > position)
              || SlotGrid.slot(outline.time()) > layout.block.id().number();
    }
    long bytesRead = reader.bytesRead() - bytesTold;
    bytesTold = reader.bytesRead();
    return Optional.of(new Chunk(layout, frames, given == layout.places.size(), bytesRead));
  }

  private @Nullable Layout nextBlock() throws IOException {
    if (layout != null) {
      outliner.forget(layout.outline);
      layout.outline.frames().frames().forEach(keyFrames::remove);
    }
    BlockOutliner.Outline outline = outliner.next();
    while (outline != null && isBeforeTheRequest(outline)) {
      outliner.forget(outline);
      outline = outliner.next();
    }
    return outline == null ? null : layOut(outline);
  }

  private boolean isBeforeTheRequest(BlockOutliner.Outline outline) {
    Landmark from = request.from();
    long end = requireNonNull(outline.frames().end()).time().micros();
    boolean nextStartsInTheSlot =
        !request.seek()
            && from.isOnALine()
            && SlotGrid.slot(end) == SlotGrid.slot(from.time().micros());
    return outline.following() != null
        && (nextStartsInTheSlot || end <= from.time().plus(MediaTime.TOLERANCE).micros());
  }

  private Layout layOut(BlockOutliner.Outline outline) throws IOException {
    LayeredBlock outlined = LayeredBlock.of(request.edition(), tracks, outline.frames());
    Block block = outlined.block();
    List<List<Layering.Entry>> layers = new ArrayList<>(outlined.layers());
    int wanted = Math.min(request.layers(), layers.size());
    Block cached = null;
    List<Place> places = new ArrayList<>();
    for (int layer = 0; layer < wanted; layer++) {
      Segment segment =
          block.bytes(layer) == 0
              ? null
              : cache.find(block.segment(layer), block.bytes(layer)).orElse(null);
      if (segment != null && hasTheSameBounds(segment.block(), block)) {
        cached = segment.block();
        layers.set(layer, segment.entries());
      }
      for (Layering.Entry entry : layers.get(layer)) {
        places.add(new Place(layer, entry.ordinal(), entry.frame()));
      }
    }
    places.sort(Comparator.comparingInt(Place::ordinal));
    BlockFrames following = outline.following();
    Landmark start =
        layout != null
            ? layout.block.end()
            : cached != null ? cached.start() : startOf(outline.frames());
    Landmark end =
        cached != null ? cached.end() : following == null ? block.end() : startOf(following);
    return new Layout(
        new Block(block.id(), start, end, block.last(), SegmentFormat.sizes(layers)),
        outline,
        wanted,
        places);
  }

  private static boolean hasTheSameBounds(Block one, Block other) {
    return one.start().time().isNear(other.start().time())
        && one.end().time().isNear(other.end().time());
  }

  /** With the fingerprint that the outline of its key frame lacks. */
  private Landmark startOf(BlockFrames outlines) throws IOException {
    Frame first = outlines.frames().stream().filter(tracks::isPicture).findFirst().orElse(null);
    if (first == null || outlines.start().equals(Landmark.START)) {
      return outlines.start();
    }
    Frame keyFrame = outliner.read(first);
    keyFrames.put(first, keyFrame);
    return keyFrame.landmark();
  }
}
