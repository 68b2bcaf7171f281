package org.lamina.adapter.source.file;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.List;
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
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.mp4.Movie;
import org.lamina.media.mp4.MovieReader;
import org.lamina.media.mp4.UnplayableFile;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.timeline.TitleEvidence;
import org.lamina.media.title.Caching;

/**
 * Reads a file of the library for one fill, a little at a time and in turn with the fill's calls to
 * the beans. A file's times are exact, so its blocks need no proof.
 */
final class FileTransfer implements Transfer, BlockBuilder.Sink, TitleEvidence {
  private static final int CHUNK_SAMPLES = 64;
  private static final int CHUNK_BYTES = 512 << 10;

  private final Supplier<CompletableFuture<Movie>> file;
  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final FillSink sink;
  private @Nullable BlockBuilder builder;
  private int closedBlocks;
  private long bytes;
  private long bytesTold;
  private long packets;
  private boolean closed;
  private boolean held;

  /** The read that waits for the hold to end. */
  private @Nullable Runnable postponed;

  FileTransfer(
      Supplier<CompletableFuture<Movie>> file,
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSink sink) {
    this.file = file;
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.sink = sink;
  }

  @Override
  public void start() {
    Async.then(
        file.get(), loop, movie -> sink.described(movie.sdp(), 0, () -> seek(movie)), sink::failed);
  }

  /** A block's fill starts a GOP early, so that the builder sees the block's first frame come. */
  private void seek(Movie movie) {
    MediaTime wanted =
        order.seek() ? order.from().time() : order.from().time().minus(BlockBuilder.leadIn(tracks));
    MediaTime from =
        MediaTime.TOLERANCE.isBefore(wanted)
            ? MediaTime.ofMillis(wanted.micros() / 1000 + 2)
            : MediaTime.ZERO;
    Async.then(
        read(movie, () -> new MovieReader(movie, from)),
        loop,
        reader -> {
          if (!closed) {
            MediaTime duration = sink.started(Caching.UNRESTRICTED);
            builder =
                new BlockBuilder(tracks, reader.claim(), order.from(), duration, false, this, this);
            readOn(movie, reader, builder);
          }
        },
        sink::failed);
  }

  private void readOn(Movie movie, MovieReader reader, BlockBuilder blocks) {
    if (held) {
      postponed = () -> readOn(movie, reader, blocks);
      return;
    }
    Async.then(
        read(movie, () -> reader.read(CHUNK_SAMPLES, CHUNK_BYTES)),
        loop,
        chunk -> {
          for (int i = 0; i < chunk.size() && !closed; i++) {
            bytes += chunk.get(i).packet().array().length;
            packets++;
            blocks.packet(chunk.get(i).track(), chunk.get(i).packet(), false);
            sink.progressed();
          }
          if (!closed && chunk.isEmpty()) {
            finish(blocks);
          } else if (!closed) {
            readOn(movie, reader, blocks);
          }
        },
        cause -> sink.failed(Trouble.Kind.ORIGIN_FAILED, cause));
  }

  private void finish(BlockBuilder blocks) {
    blocks.settle();
    if (blocks.isSearching()) {
      landmarkMissing();
      return;
    }
    blocks.finish(true);
    if (blocks.hasOpened()) {
      sink.finished();
    } else {
      sink.failed(
          Trouble.Kind.NO_KEY_FRAMES,
          new Refusal(
              Refusal.Kind.SOURCE_FAILED, "the origin sent no key frame before the title's end"));
    }
  }

  private interface Read<T> {
    T run() throws IOException, UnplayableFile;
  }

  /** The file is looked at after the read, so that no byte of another version is passed on. */
  private <T> CompletableFuture<T> read(Movie movie, Read<T> read) {
    return Async.on(
        sink.inTurn(),
        () -> {
          try {
            T result = read.run();
            if (!movie.isUnchanged()) {
              throw new Refusal(Refusal.Kind.GONE, "the file has changed");
            }
            return result;
          } catch (UnplayableFile cause) {
            throw new Refusal(
                Refusal.Kind.GONE, "the file cannot be played any further: " + cause.getMessage());
          } catch (IOException failure) {
            throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot read the file: " + failure);
          }
        });
  }

  @Override
  public void hold(boolean held) {
    this.held = held;
    Runnable read = postponed;
    if (!held && read != null && !closed) {
      postponed = null;
      read.run();
    }
  }

  @Override
  public boolean canStop() {
    return builder == null || !builder.isClosing();
  }

  @Override
  public FillTraffic takeTraffic() {
    var since = new FillTraffic(bytes - bytesTold, packets, 0, 0);
    bytesTold = bytes;
    packets = 0;
    return since;
  }

  @Override
  public long mediaBytes() {
    return bytes;
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    if (builder != null) {
      builder.abandon();
    }
    return completedFuture(true);
  }

  @Override
  public void opened(BlockFrames block) {
    sink.opened(block);
  }

  /** A block that the fill began or broke off in is fetched again as a matter of course. */
  @Override
  public void closed(BlockFrames block, boolean whole, boolean placed) {
    boolean leadIn = closedBlocks++ == 0 && !block.start().equals(Landmark.START);
    if (whole && placed) {
      sink.completed(block);
      return;
    }
    String where = " in the part from " + block.start().time() + " s";
    if (!whole) {
      sink.flawed(block);
    }
    if (placed && !leadIn && block.state() != BlockFrames.State.BROKEN) {
      sink.spoilt(block.start());
      if (block.bytes() > BlockFrames.MAX_BYTES) {
        sink.troubled(
            Trouble.Kind.NO_KEY_FRAMES,
            "no key frame came for " + (BlockFrames.MAX_BYTES >> 20) + " MiB" + where);
      } else {
        sink.troubled(
            Trouble.Kind.TRACK_LATE,
            "a track's frames came too late, or could not be read," + where);
      }
    }
    block.release();
  }

  @Override
  public void overran() {
    sink.finished();
  }

  @Override
  public void landmarkMissing() {
    String at = order.from().time() + " s";
    if (isStartProved()) {
      sink.changed("the origin has other footage at " + at);
    } else {
      sink.failed(
          Trouble.Kind.PLACE_UNSURE,
          new Refusal(
              Refusal.Kind.GONE,
              "the origin no longer has at " + at + " the footage that it sent there before"));
    }
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public boolean isStartProved() {
    return order.has(FillOrder.Trait.PROVED_START);
  }

  @Override
  public List<RecordedSpans.Span> holes() {
    return List.of();
  }

  @Override
  public boolean believes(TimestampLeap leap) {
    return true;
  }
}
