package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.rules.ByteSpan;

/** Part of a download, passed to one viewer at that viewer's pace and not stored. */
record UncachedBody(Download download, ByteSpan span) implements ResponseBody {
  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    return isAtEnd() ? completedFuture(Optional.empty()) : download.read(span);
  }

  boolean isAtEnd() {
    return span.isEmpty() || download.position() >= span.to();
  }

  @Override
  public void close(boolean whole) {
    download.close();
  }
}
