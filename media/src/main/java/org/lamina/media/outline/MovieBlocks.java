package org.lamina.media.outline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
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
 * wanted layer and not in the cache, and the key frame at its end, whose fingerprint it states. A
 * remote block that is wanted whole, and any very long one, is given while it is being laid out.
 * Every call waits for the file, and one thread at a time may make them.
 */
public final class MovieBlocks {
  private static final int CHUNK_BYTES = 512 << 10;

  /** The outlines of a block with more frames would keep its viewer waiting, and fill the heap. */
  private static final int LONG_BLOCK = 60_000;

  /**
   * What to read.
   *
   * @param from a time in the first block; or, unless it is a viewer's seek, a line of the grid,
   *     for the block that starts in its slot
   * @param layers how many of the lowest layers
   * @param patient whether many blocks are wanted, so that it pays to fetch past a block's end
   */
  public record Request(UUID edition, Landmark from, boolean seek, int layers, boolean patient) {
    private boolean namesASlot() {
      return !seek && from.isOnALine();
    }

    /** The first block starts no later than this. */
    MediaTime latestStart() {
      return namesASlot()
          ? new MediaTime(SlotGrid.line(SlotGrid.slot(from.time().micros()) + 1) - 1)
          : from.time().plus(MediaTime.TOLERANCE);
    }
  }

  /** The segments that need not be read from the movie again. */
  public interface Cache {
    /** Empty if a segment is to be read from the movie. Its frames are copied one at a time. */
    Optional<Segment> find(SegmentId segment);

    /** No frame that was found of an earlier block is read again. */
    default void releaseBefore(int block) {}
  }

  /**
   * The next frames of a block, in sending order.
   *
   * @param start of the block
   * @param layout null unless these frames are the block's last
   * @param bytesRead from the movie's samples, since the chunk before
   * @param damaged how many samples were left out since then
   * @param damage why the latest was
   */
  public record Chunk(
      Landmark start,
      List<Frame> frames,
      @Nullable BlockLayout layout,
      long bytesRead,
      int damaged,
      String damage) {
    public boolean endsBlock() {
      return layout != null;
    }
  }

  private final Tracks tracks;
  private final Request request;
  private final boolean remote;
  private final CachedLayers cached;
  private final MovieReader reader;
  private final BlockOutliner outliner;

  /** By their outlines, the key frames that were read for a fingerprint and are yet to be given. */
  private final IdentityHashMap<Frame, Frame> keyFrames = new IdentityHashMap<>();

  /** Of the present block; null before the first. */
  private @Nullable Landmark start;

  private @Nullable BlockLayout layout;
  private Set<Frame> leftOut = BlockLayout.identitySet();

  /** How many of the present block's frames have been passed, and their bytes in outline. */
  private int passed;

  private long passedBytes;
  private long bytesTold;

  /** Reads from the version of the file that the movie was read from. The caller closes it. */
  public MovieBlocks(Movie movie, MediaFile file, Request request, Cache cache) throws IOException {
    this.request = request;
    tracks = Tracks.of(movie.sdp().tracks());
    remote = file.isRemote();
    cached = new CachedLayers(request.edition(), wantedLayers(), cache);
    reader = new MovieReader(movie, file);
    outliner = new BlockOutliner(movie, file, reader, request, cached);
  }

  /**
   * Empty after the last block. A seek's first chunk reaches past its position, so that a viewing
   * finds the key frame to start with.
   */
  public Optional<Chunk> read() throws IOException {
    while (layout == null) {
      BlockOutliner.Outline closed = outliner.takeClosed();
      BlockFrames growing = outliner.growing();
      if (closed != null && start == null && isBeforeTheRequest(closed)) {
        outliner.forget(closed.frames(), closed.frames().frames());
      } else if (closed != null) {
        layout = layOut(closed);
      } else if (outliner.hasEnded()) {
        return Optional.empty();
      } else if (growing != null && hasAChunk(growing)) {
        start = start == null ? startOf(growing) : start;
        return Optional.of(give(growing, growing.frames(), null));
      } else {
        outliner.advance();
      }
    }
    BlockLayout laidOut = layout;
    Chunk chunk = give(laidOut.outline().frames(), laidOut.order(), laidOut);
    if (chunk.endsBlock()) {
      leave(laidOut);
    }
    return Optional.of(chunk);
  }

  /** Whether frames are to be given of a block that has not been laid out. */
  private boolean hasAChunk(BlockFrames growing) {
    if (growing.size() == passed
        || (growing.bytes() - passedBytes < CHUNK_BYTES && !outliner.isDry())) {
      return false;
    }
    return passed > 0
        || (holdsTheRequest(growing)
            && (growing.size() > LONG_BLOCK
                || (remote
                    && wantedLayers() == Layering.count(tracks)
                    && cached.of(slotOf(growing)).isEmpty())));
  }

  private boolean holdsTheRequest(BlockFrames growing) {
    MediaTime from = request.from().time();
    return start != null
        || !growing.start().time().plus(MediaTime.TOLERANCE).isBefore(from)
        || (growing.end() == null && outliner.latest() > request.latestStart().micros());
  }

  private Chunk give(BlockFrames block, List<Frame> order, @Nullable BlockLayout laidOut)
      throws IOException {
    List<Frame> outlines = order.subList(passed, chunkEnd(order, slotOf(block)));
    outliner.willRead(outlines);
    List<Frame> frames = new ArrayList<>();
    for (Frame outline : outlines) {
      Frame keyFrame = keyFrames.remove(outline);
      Frame frame = keyFrame == null ? outliner.read(outline) : keyFrame;
      if (frame == null) {
        leftOut.add(outline);
      } else {
        frames.add(frame.checksum() == Frame.IN_MEMORY ? frame : frame.in(frame.packets()));
      }
      passedBytes += outline.length() + BlockFrames.FRAME_OVERHEAD;
    }
    passed += outlines.size();
    if (laidOut == null) {
      outliner.hasCome(outlines.get(outlines.size() - 1));
    }
    outliner.forget(block, outlines);
    long bytesRead = reader.bytesRead() - bytesTold;
    bytesTold = reader.bytesRead();
    return new Chunk(
        requireNonNull(start),
        frames,
        passed == order.size() ? laidOut : null,
        bytesRead,
        outliner.takeDamaged(),
        outliner.damage());
  }

  private int chunkEnd(List<Frame> order, int slot) {
    long position = request.from().time().plus(MediaTime.TOLERANCE).micros();
    boolean pastPosition = passed > 0;
    int end = passed;
    for (long bytes = 0; end < order.size() && (bytes < CHUNK_BYTES || !pastPosition); end++) {
      Frame outline = order.get(end);
      bytes += outline.length();
      // No key frame of a block is later than the slot in which the block starts.
      pastPosition |=
          (outline.track() == tracks.lead() && outline.time() > position)
              || SlotGrid.slot(outline.time()) > slot;
    }
    return end;
  }

  private void leave(BlockLayout done) {
    BlockFrames outlines = done.outline().frames();
    outliner.forget(outlines, outlines.frames());
    outlines.frames().forEach(keyFrames::remove);
    BlockFrames following = done.outline().following();
    if (following != null && following.size() > 0) {
      outliner.hasCome(following.frame(0));
    }
    cached.forgetBefore(slotOf(outlines));
    start = done.block().end();
    layout = null;
    leftOut = BlockLayout.identitySet();
    passed = 0;
    passedBytes = 0;
  }

  private boolean isBeforeTheRequest(BlockOutliner.Outline outline) {
    return outline.following() != null
        && !request.latestStart().isBefore(requireNonNull(outline.frames().end()).time());
  }

  private BlockLayout layOut(BlockOutliner.Outline outline) throws IOException {
    LayeredBlock outlined = LayeredBlock.of(request.edition(), tracks, outline.frames());
    Block block = outlined.block();
    List<List<Layering.Entry>> layers = new ArrayList<>(outlined.layers());
    outliner.unwanted(layers.stream().skip(wantedLayers()).flatMap(List::stream).toList());
    Block stored = null;
    for (Segment segment : passed > 0 ? List.<Segment>of() : cached.of(block.number())) {
      if (hasTheSameBounds(segment.block(), block)) {
        stored = segment.block();
        layers.set(segment.layer(), segment.entries());
      }
    }
    List<Frame> order =
        passed > 0
            ? outline.frames().frames()
            : Layering.merge(block, layers.subList(0, wantedLayers())).frames();
    if (start == null) {
      start = stored != null ? stored.start() : startOf(outline.frames());
    }
    BlockFrames following = outline.following();
    Landmark end =
        stored != null ? stored.end() : following == null ? block.end() : startOf(following);
    return new BlockLayout(
        new Block(block.id(), start, end, block.last(), SegmentFormat.sizes(layers)),
        outline,
        layers,
        wantedLayers(),
        order,
        leftOut);
  }

  private int wantedLayers() {
    return Math.min(request.layers(), Layering.count(tracks));
  }

  private static int slotOf(BlockFrames block) {
    return SlotGrid.slot(block.start().time().micros());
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
    for (Segment segment : cached.of(slotOf(outlines))) {
      if (segment.block().start().time().isNear(outlines.start().time())) {
        return segment.block().start();
      }
    }
    outliner.willRead(List.of(first));
    Frame keyFrame = outliner.read(first);
    if (keyFrame == null) {
      return outlines.start();
    }
    keyFrames.put(first, keyFrame);
    return keyFrame.landmark();
  }
}
