package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a title's playlists, and then its first variant's segments from a position on, over one
 * connection. It plays from the first segment's arrival, and stalls if a later one comes too late.
 */
final class HlsViewer {
  /** Less than players keep, so that a late segment shows sooner. */
  private static final long AHEAD_NANOS = Duration.ofSeconds(6).toNanos();

  private final Visit visit;
  private final Sockets sockets;
  private final long arrival;

  private @Nullable SocketChannel channel;
  private @Nullable ResponseReader response;
  private Consumer<ResponseReader> whenAnswered = answer -> {};
  private URI base;
  private HlsPlaylist playlist = HlsPlaylist.parse("");
  private int next;
  private boolean arrived;
  private boolean playing;

  /** The {@link System#nanoTime} at which all that has been fetched will have been played. */
  private long playedOut;

  private boolean stalled;
  private int stalls;
  private long bytes;
  private @Nullable String fault;

  HlsViewer(Visit visit, Sockets sockets, long start) {
    this.visit = visit;
    this.sockets = sockets;
    this.arrival = start + visit.arrival().toNanos();
    this.base = visit.title();
  }

  /** Does what is due. */
  void tick(long now) {
    if (!arrived && now - arrival >= 0) {
      arrived = true;
      get(base, true, this::chooseVariant);
    } else if (playing && fault == null) {
      if (!stalled && now - playedOut > 0) {
        stalled = true;
        stalls++;
      }
      if (response == null && playedOut - now < AHEAD_NANOS) {
        getSegment();
      }
    }
  }

  long bytes() {
    return bytes;
  }

  int stalls() {
    return stalls;
  }

  /** Why it is not playing; empty if it is. */
  Optional<String> fault() {
    return Optional.ofNullable(fault != null || playing ? fault : "not started");
  }

  private void chooseVariant(ResponseReader index) {
    base = base.resolve(HlsPlaylist.parse(index.body()).files().get(0));
    get(base, true, this::seek);
  }

  private void seek(ResponseReader media) {
    playlist = HlsPlaylist.parse(media.body());
    for (double at = 0; at + playlist.seconds().get(next) <= visit.position().toSeconds(); next++) {
      at += playlist.seconds().get(next);
    }
    get(base.resolve(playlist.map().orElseThrow()), false, init -> getSegment());
  }

  private void getSegment() {
    if (next == playlist.files().size()) {
      fault = "the title ended";
      return;
    }
    long nanos = (long) (playlist.seconds().get(next) * 1e9);
    get(
        base.resolve(playlist.files().get(next++)),
        false,
        segment -> {
          long now = System.nanoTime();
          stalls += playing && !stalled && now - playedOut > 0 ? 1 : 0;
          playedOut = (playing && playedOut - now > 0 ? playedOut : now) + nanos;
          playing = true;
          stalled = false;
        });
  }

  private void get(URI address, boolean text, Consumer<ResponseReader> then) {
    response = new ResponseReader(text);
    whenAnswered = then;
    String request =
        "GET "
            + address.getRawPath()
            + " HTTP/1.1\r\nHost: "
            + address.getRawAuthority()
            + "\r\nUser-Agent: lamina-bench\r\nAccept: */*\r\n\r\n";
    try {
      if (channel == null) {
        channel = SocketChannel.open(new InetSocketAddress(address.getHost(), address.getPort()));
        sockets.watch(channel, SelectionKey.OP_READ, this::receive);
      }
      channel.write(ISO_8859_1.encode(request));
    } catch (IOException e) {
      fail(e);
    }
  }

  private void receive(ByteBuffer buffer) {
    SocketChannel from = Objects.requireNonNull(channel);
    try {
      for (int count = from.read(buffer.clear()); count != 0; count = from.read(buffer.clear())) {
        if (count < 0 || response == null) {
          throw new EOFException("the server closed the connection");
        }
        bytes += count;
        if (response.read(buffer.flip())) {
          answered(response, from);
          return;
        }
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void answered(ResponseReader whole, SocketChannel from) throws IOException {
    response = null;
    if (whole.closesConnection()) {
      channel = null;
      from.close();
    }
    whenAnswered.accept(whole);
  }

  private void fail(IOException cause) {
    fault = String.valueOf(cause.getMessage());
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      fault += "; " + e.getMessage();
    }
  }
}
