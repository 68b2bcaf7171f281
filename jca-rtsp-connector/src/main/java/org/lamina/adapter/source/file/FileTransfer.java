package org.lamina.adapter.source.file;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.store.ReusedSegments;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.movie.Movie;
import org.lamina.media.outline.BlockLayout;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.FileStamp;

/**
 * Reads the ordered layers of a media file for one fill, a little at a time, and no further into a
 * block than the beans have heard of it. A file's times are exact, so its blocks need no proof.
 */
public final class FileTransfer implements Transfer {
  /** What one read has brought. */
  private sealed interface Read {}

  /**
   * @param splittingCost of the fill's first block, once that is complete; otherwise 0
   */
  private record Frames(MovieBlocks.Chunk chunk, long splittingCost) implements Read {}

  private record NoBlock() implements Read {}

  private record Replaced(String how) implements Read {}

  private final FillFile file;
  private final FillOrder order;
  private final EventLoop loop;
  private final FillSink sink;

  /** Like the next two, used only by the tasks of {@link FillFile#reads}. */
  private final ReusedSegments cache;

  private @Nullable MovieBlocks blocks;
  private boolean priced;

  private @Nullable BlockFrames growing;
  private long bytes;
  private long bytesTold;
  private boolean closed;
  private boolean held;

  /** Done unless a task is using the file. */
  private CompletableFuture<?> busy = CompletableFuture.completedFuture(true);

  /** The read that waits for the hold to end. */
  private @Nullable Runnable postponed;

  public FileTransfer(
      FillFile file, FillOrder order, SegmentFolder segments, EventLoop loop, FillSink sink) {
    this.file = file;
    this.order = order;
    this.loop = loop;
    this.sink = sink;
    cache = new ReusedSegments(segments);
  }

  @Override
  public void start() {
    CompletableFuture<Movie> opening = file.open();
    busy = opening;
    Async.then(
        opening,
        loop,
        movie -> sink.described(movie.sdp(), bitsPerSecond(movie), () -> begin(movie)),
        sink::failed);
  }

  private static long bitsPerSecond(Movie movie) {
    return FileStamp.bitsPerSecond(movie.sdp().description());
  }

  private void begin(Movie movie) {
    sink.started(file.caching());
    readOn(movie);
  }

  private void readOn(Movie movie) {
    if (held) {
      postponed = () -> readOn(movie);
    } else if (!closed) {
      CompletableFuture<Read> reading = Async.on(file.reads(), () -> read(movie));
      busy = reading;
      Async.then(reading, loop, read -> take(movie, read), sink::failed);
    }
  }

  private Read read(Movie movie) throws Refusal {
    try {
      return readChecked(movie);
    } catch (RefusedRead refused) {
      if (refused.isChange()) {
        return new Replaced(refused.refusal().getMessage());
      }
      throw refused.refusal();
    } catch (UnplayableFile cause) {
      throw new Refusal(
          Refusal.Kind.GONE, "the file cannot be played any further: " + cause.getMessage());
    } catch (IOException failure) {
      throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot read the file: " + failure);
    }
  }

  /** The file is looked at after the read, so that no byte of another version is passed on. */
  private Read readChecked(Movie movie) throws IOException {
    MovieBlocks.Chunk chunk;
    try {
      if (blocks == null) {
        var request =
            new MovieBlocks.Request(
                order.title().edition(),
                order.from(),
                order.seek(),
                order.layers(),
                order.has(FillOrder.Trait.PATIENT));
        blocks = new MovieBlocks(movie, file.file(), request, cache);
      }
      chunk = blocks.read().orElse(null);
    } catch (UnplayableFile perhapsOverwritten) {
      file.requireUnchanged();
      throw perhapsOverwritten;
    }
    file.requireUnchanged();
    return chunk == null ? new NoBlock() : new Frames(chunk, price(movie, chunk.layout()));
  }

  /** Without tables, a walk reads every byte, so a layer costs as much as its block. */
  private long price(Movie movie, @Nullable BlockLayout layout) throws IOException {
    if (priced || layout == null || !file.file().isRemote()) {
      return 0;
    }
    priced = true;
    return layout.splittingCost(
        movie.container().hasSampleTables() ? file.file().rangeCost() : Integer.MAX_VALUE);
  }

  private void take(Movie movie, Read read) {
    if (closed) {
      return;
    }
    if (read instanceof Frames frames) {
      take(movie, frames.chunk(), frames.splittingCost());
    } else if (read instanceof Replaced replaced) {
      sink.changed(replaced.how());
    } else {
      sink.failed(
          Trouble.Kind.NO_KEY_FRAMES,
          Refusal.sourceFailed("the origin sent no key frame before the title's end"));
    }
  }

  private void take(Movie movie, MovieBlocks.Chunk chunk, long splittingCost) {
    Landmark start = chunk.start();
    Landmark from = order.from();
    if (from.hasFingerprint() && start.time().isNear(from.time()) && !start.matches(from)) {
      sink.changed("the origin has other footage at " + from.time() + " s");
      return;
    }
    bytes += chunk.bytesRead();
    if (chunk.damaged() > 0) {
      sink.troubled(
          Trouble.Kind.DAMAGED_FILE,
          "frames are left out of the part from " + start.time() + " s: " + chunk.damage());
    }
    BlockFrames block = growing == null ? open(start) : growing;
    chunk.frames().forEach(block::add);
    BlockLayout layout = chunk.layout();
    if (layout != null) {
      if (splittingCost > 0) {
        double seconds = layout.block().end().time().minus(start.time()).seconds();
        sink.splittingCosts(splittingCost / seconds);
      }
      complete(block, layout);
    }
    sink.progressed();
    if (layout == null) {
      readOn(movie);
    } else if (layout.block().last()) {
      sink.finished();
    } else {
      // The beans hear of the next block first, and may stop the fill before any of it is read.
      sink.inTurn().execute(() -> loop.execute(() -> readOn(movie)));
    }
  }

  private BlockFrames open(Landmark start) {
    var block = new BlockFrames(start, order.layers());
    growing = block;
    sink.opened(block);
    return block;
  }

  private void complete(BlockFrames frames, BlockLayout layout) {
    Block block = layout.block();
    // A reader who sees the end must also see whether it is open.
    if (layout.endsOpen()) {
      frames.endOpen();
    }
    frames.endAt(block.end());
    frames.close(block.last() ? BlockFrames.State.LAST : BlockFrames.State.COMPLETE);
    growing = null;
    if (!block.last()) {
      open(block.end());
    }
    if (layout.isWhole()) {
      sink.completed(frames, layout.layered(frames.frames()));
      return;
    }
    sink.flawed(frames);
    frames.release();
    sink.needsRefetch(block.start());
    String where = " in the part from " + block.start().time() + " s";
    if (layout.isTooLong()) {
      sink.troubled(
          Trouble.Kind.NO_KEY_FRAMES,
          "no key frame came for " + (BlockFrames.MAX_BYTES >> 20) + " MiB" + where);
    } else {
      sink.troubled(
          Trouble.Kind.TRACK_LATE, "a track's frames came too late, or could not be read," + where);
    }
  }

  @Override
  public void hold(boolean held) {
    this.held = held;
    Runnable read = postponed;
    if (!held && read != null) {
      postponed = null;
      read.run();
    }
  }

  @Override
  public boolean canStop() {
    return true;
  }

  @Override
  public FillTraffic takeTraffic() {
    FillTraffic since = file.takeTraffic(bytes - bytesTold);
    bytesTold = bytes;
    return since;
  }

  @Override
  public long mediaBytes() {
    return file.bytesTaken(bytes);
  }

  @Override
  public boolean beginsWithAWholeBlock() {
    return true;
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    if (growing != null) {
      growing.close(BlockFrames.State.BROKEN);
      growing.release();
    }
    file.cancel();
    return busy.handle((read, failure) -> true)
        .thenCompose(idle -> Async.on(sink.inTurn(), this::closeFile));
  }

  private boolean closeFile() throws Refusal {
    try {
      cache.close();
      file.close();
      return true;
    } catch (IOException failure) {
      throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot close the file: " + failure);
    }
  }
}
