package org.lamina.adapter.source.file;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.file.LocalFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Caching;

/**
 * Reads the ordered layers of a library file for one fill, a little at a time and in turn with the
 * fill's calls to the beans. A file's times are exact, so its blocks need no proof.
 */
final class FileTransfer implements Transfer {
  private final Supplier<CompletableFuture<LibraryMovie>> file;
  private final FillOrder order;
  private final MovieBlocks.Cache cache;
  private final EventLoop loop;
  private final FillSink sink;

  /** Used only by the tasks that run {@link FillSink#inTurn}. */
  private @Nullable MovieBlocks blocks;

  private @Nullable LocalFile opened;

  private @Nullable BlockFrames growing;
  private long bytes;
  private long bytesTold;
  private boolean closed;
  private boolean held;

  /** The read that waits for the hold to end. */
  private @Nullable Runnable postponed;

  FileTransfer(
      Supplier<CompletableFuture<LibraryMovie>> file,
      FillOrder order,
      MovieBlocks.Cache cache,
      EventLoop loop,
      FillSink sink) {
    this.file = file;
    this.order = order;
    this.cache = cache;
    this.loop = loop;
    this.sink = sink;
  }

  @Override
  public void start() {
    Async.then(
        file.get(),
        loop,
        movie -> sink.described(movie.movie().sdp(), 0, () -> begin(movie)),
        sink::failed);
  }

  private void begin(LibraryMovie movie) {
    sink.started(Caching.UNRESTRICTED);
    readOn(movie);
  }

  private void readOn(LibraryMovie movie) {
    if (held) {
      postponed = () -> readOn(movie);
    } else if (!closed) {
      Async.then(
          Async.on(sink.inTurn(), () -> read(movie)),
          loop,
          chunk -> take(movie, chunk),
          sink::failed);
    }
  }

  /** The file is looked at after the read, so that no byte of another version is passed on. */
  private Optional<MovieBlocks.Chunk> read(LibraryMovie movie) throws Refusal {
    try {
      if (blocks == null || opened == null) {
        var request =
            new MovieBlocks.Request(
                order.title().edition(), order.from(), order.seek(), order.layers());
        opened = LocalFile.of(movie.file());
        blocks = new MovieBlocks(movie.movie(), opened, request, cache);
      }
      Optional<MovieBlocks.Chunk> chunk = blocks.read();
      if (!opened.stamp().equals(movie.movie().stamp()) || !opened.isUnchanged()) {
        throw new Refusal(Refusal.Kind.GONE, "the file has changed");
      }
      return chunk;
    } catch (UnplayableFile cause) {
      throw new Refusal(
          Refusal.Kind.GONE, "the file cannot be played any further: " + cause.getMessage());
    } catch (IOException failure) {
      throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot read the file: " + failure);
    }
  }

  private void take(LibraryMovie movie, Optional<MovieBlocks.Chunk> read) {
    if (closed) {
      return;
    }
    if (read.isEmpty()) {
      sink.failed(
          Trouble.Kind.NO_KEY_FRAMES,
          Refusal.sourceFailed("the origin sent no key frame before the title's end"));
      return;
    }
    MovieBlocks.Chunk chunk = read.get();
    Landmark start = chunk.layout().block().start();
    Landmark from = order.from();
    if (from.hasFingerprint() && start.time().isNear(from.time()) && !start.matches(from)) {
      sink.changed("the origin has other footage at " + from.time() + " s");
      return;
    }
    bytes += chunk.bytesRead();
    BlockFrames block = growing == null ? open(start) : growing;
    chunk.frames().forEach(block::add);
    if (chunk.endsBlock()) {
      complete(block, chunk.layout());
    }
    sink.progressed();
    if (!chunk.endsBlock()) {
      readOn(movie);
    } else if (chunk.layout().block().last()) {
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

  private void complete(BlockFrames frames, MovieBlocks.Layout layout) {
    Block block = layout.block();
    frames.endAt(block.end());
    if (layout.endsOpen()) {
      frames.endOpen();
    }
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
    var since = new FillTraffic(bytes - bytesTold, 0, 0, 0);
    bytesTold = bytes;
    return since;
  }

  @Override
  public long mediaBytes() {
    return bytes;
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    if (growing != null) {
      growing.close(BlockFrames.State.BROKEN);
      growing.release();
    }
    return Async.on(sink.inTurn(), this::closeFile);
  }

  private boolean closeFile() throws Refusal {
    try {
      if (opened != null) {
        opened.close();
      }
      return true;
    } catch (IOException failure) {
      throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot close the file: " + failure);
    }
  }
}
