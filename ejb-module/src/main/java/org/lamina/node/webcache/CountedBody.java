package org.lamina.node.webcache;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.webcache.serve.ResponseBody;

/** Counts a body's bytes as they are handed to its viewer. */
record CountedBody(ResponseBody body, Counters counters, Subject origin) implements ResponseBody {
  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    return body.next()
        .thenApply(
            piece -> {
              int count = piece.map(ByteBuffer::remaining).orElse(0);
              counters.add(origin, Count.WEB_DELIVERED, count);
              counters.add(origin, Count.WEB_CACHED, isCached() ? count : 0);
              return piece;
            });
  }

  @Override
  public boolean isCached() {
    return body.isCached();
  }

  @Override
  public void close(boolean whole) {
    body.close(whole);
  }
}
