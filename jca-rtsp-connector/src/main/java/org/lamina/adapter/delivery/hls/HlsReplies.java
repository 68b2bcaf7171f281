package org.lamina.adapter.delivery.hls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HttpBody;
import org.lamina.media.hls.MediaPlaylist;

/** The replies that are no media segments. */
final class HlsReplies {
  private static final String PLAYLIST = "application/vnd.apple.mpegurl";

  private HlsReplies() {}

  /** No cache on the way may answer in the node's place, or a viewer would pass rules and audit. */
  static Map<String, String> headers(String mediaType) {
    return new HashMap<>(Map.of("Content-Type", mediaType, "Cache-Control", "no-store"));
  }

  static HlsReply whole(String mediaType, byte[] content) {
    Map<String, String> headers = headers(mediaType);
    headers.put("Content-Length", Integer.toString(content.length));
    return new HlsReply(
        headers, body(Stream.of(content).filter(bytes -> bytes.length > 0).iterator()));
  }

  static HlsReply empty() {
    return whole("text/plain", new byte[0]);
  }

  /** Leads to a relative address. */
  static HlsReply redirection(String address) {
    HlsReply reply = empty();
    reply.headers().put("Location", address);
    return reply;
  }

  static HlsReply playlist(String text) {
    return whole(PLAYLIST, text.getBytes(UTF_8));
  }

  static HlsReply playlist(MediaPlaylist playlist) {
    Iterator<byte[]> pieces = playlist.text().map(piece -> piece.getBytes(UTF_8)).iterator();
    return new HlsReply(headers(PLAYLIST), body(pieces));
  }

  private static HttpBody body(Iterator<byte[]> pieces) {
    return new HttpBody() {
      @Override
      public CompletableFuture<Optional<ByteBuffer>> next() {
        return completedFuture(
            pieces.hasNext() ? Optional.of(ByteBuffer.wrap(pieces.next())) : Optional.empty());
      }

      @Override
      public void close(boolean whole) {}
    };
  }
}
