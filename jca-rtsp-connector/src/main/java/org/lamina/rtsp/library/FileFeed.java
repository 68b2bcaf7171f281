package org.lamina.rtsp.library;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Transit;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.origin.Feed;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.sdp.Sdp;
import org.lamina.rtsp.timeline.Claim;

/**
 * A file of the library as a fill's source. It reads a little at a time, in turn with the fill's
 * calls to the beans, so it runs as fast as they store and never far past where they stop it.
 */
public final class FileFeed implements Feed {
  private static final int CHUNK_SAMPLES = 64;
  private static final int CHUNK_BYTES = 512 << 10;

  private final Upstream library;
  private final String path;
  private final EventLoop loop;
  private final Executor calls;
  private @Nullable Movie movie;

  private long bytes;
  private long packets;
  private boolean ended;
  private boolean closed;

  /**
   * @param calls runs the fill's calls to the beans in order
   */
  public FileFeed(Upstream library, String path, EventLoop loop, Executor calls) {
    this.library = library;
    this.path = path;
    this.loop = loop;
    this.calls = calls;
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    return Async.on(calls, () -> Library.open(library, path))
        .thenApplyAsync(
            opened -> {
              movie = opened;
              return opened.sdp();
            },
            loop);
  }

  @Override
  public CompletableFuture<Claim> play(@Nullable MediaTime from, OriginSession.Listener media) {
    Movie opened = requireNonNull(movie);
    return Async.on(
            calls, () -> new Playhead(opened, Objects.requireNonNullElse(from, MediaTime.ZERO)))
        .thenApplyAsync(
            playhead -> {
              readOn(opened, playhead, media);
              return playhead.claim();
            },
            loop);
  }

  private void readOn(Movie opened, Playhead playhead, OriginSession.Listener media) {
    Async.then(
        Async.on(calls, () -> read(opened, playhead)),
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

  /** The file is looked at after the read, so that no byte of another version is passed on. */
  private List<Playhead.Packet> read(Movie opened, Playhead playhead) throws Refusal {
    try {
      List<Playhead.Packet> chunk = playhead.read(CHUNK_SAMPLES, CHUNK_BYTES);
      if (!opened.isUnchanged()) {
        throw new Refusal(410, "the file has changed");
      }
      return chunk;
    } catch (Unplayable cause) {
      throw new Refusal(410, "the file cannot be played any further: " + cause.getMessage());
    } catch (IOException failure) {
      throw new Refusal(500, "cannot read the file: " + failure);
    }
  }

  @Override
  public long statedBitsPerSecond() {
    return 0;
  }

  @Override
  public Transit transit() {
    Transit since = new Transit(bytes, packets, 0, 0);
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
  public boolean drain(Claim claim) {
    return ended;
  }

  @Override
  public void close(Runnable done) {
    closed = true;
    done.run();
  }
}
