package org.lamina.adapter.source.file;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.Feed;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.media.Refusal;
import org.lamina.media.mp4.Movie;
import org.lamina.media.mp4.MovieReader;
import org.lamina.media.mp4.UnplayableFile;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;

/**
 * A file of the library as a fill's source. It reads a little at a time, in turn with the fill's
 * calls to the beans, so it runs as fast as they store and never far past where they stop it.
 */
final class FileFeed implements Feed {
  private static final int CHUNK_SAMPLES = 64;
  private static final int CHUNK_BYTES = 512 << 10;

  private final Supplier<CompletableFuture<Movie>> file;
  private final EventLoop loop;
  private final Executor calls;
  private @Nullable Movie movie;

  private long bytes;
  private long packets;
  private boolean ended;
  private boolean closed;
  private boolean held;

  /** The read that waits for the hold to end. */
  private @Nullable Runnable postponed;

  /**
   * @param calls runs the fill's calls to the beans in order
   */
  FileFeed(Supplier<CompletableFuture<Movie>> file, EventLoop loop, Executor calls) {
    this.file = file;
    this.loop = loop;
    this.calls = calls;
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    return file.get()
        .thenApplyAsync(
            opened -> {
              movie = opened;
              return opened.sdp();
            },
            loop);
  }

  @Override
  public CompletableFuture<PlayClaim> play(@Nullable MediaTime from, OriginSession.Listener media) {
    Movie opened = requireNonNull(movie);
    MediaTime start = Objects.requireNonNullElse(from, MediaTime.ZERO);
    return Async.on(calls, () -> read(opened, () -> new MovieReader(opened, start)))
        .thenApplyAsync(
            playhead -> {
              readOn(opened, playhead, media);
              return playhead.claim();
            },
            loop);
  }

  private void readOn(Movie opened, MovieReader playhead, OriginSession.Listener media) {
    if (held) {
      postponed = () -> readOn(opened, playhead, media);
      return;
    }
    Async.then(
        Async.on(calls, () -> read(opened, () -> playhead.read(CHUNK_SAMPLES, CHUNK_BYTES))),
        loop,
        chunk -> {
          for (int i = 0; i < chunk.size() && !closed; i++) {
            bytes += chunk.get(i).packet().array().length;
            packets++;
            media.packet(chunk.get(i).track(), chunk.get(i).packet(), false);
          }
          ended = chunk.isEmpty();
          if (ended) {
            media.trackEnded();
          } else if (!closed) {
            readOn(opened, playhead, media);
          }
        },
        media::lost);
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

  private interface Read<T> {
    T run() throws IOException, UnplayableFile;
  }

  /** The file is looked at after the read, so that no byte of another version is passed on. */
  private static <T> T read(Movie opened, Read<T> read) throws Refusal {
    try {
      T result = read.run();
      if (!opened.isUnchanged()) {
        throw new Refusal(Refusal.Kind.GONE, "the file has changed");
      }
      return result;
    } catch (UnplayableFile cause) {
      throw new Refusal(
          Refusal.Kind.GONE, "the file cannot be played any further: " + cause.getMessage());
    } catch (IOException failure) {
      throw new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot read the file: " + failure);
    }
  }

  @Override
  public long statedBitsPerSecond() {
    return 0;
  }

  @Override
  public FillTraffic transit() {
    FillTraffic since = new FillTraffic(bytes, packets, 0, 0);
    bytes = 0;
    packets = 0;
    return since;
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public boolean isSurelyComplete() {
    return ended;
  }

  @Override
  public boolean hasLostPackets() {
    return false;
  }

  /** A file that broke off near its end has not brought its last block whole. */
  @Override
  public boolean drain(PlayClaim claim) {
    return ended;
  }

  @Override
  public void close(Runnable done) {
    closed = true;
    done.run();
  }
}
