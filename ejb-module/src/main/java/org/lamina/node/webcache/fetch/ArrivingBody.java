package org.lamina.node.webcache.fetch;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The body of an origin's response, which arrives only as fast as it is asked for. */
public interface ArrivingBody {
  /** At least one byte, for the caller to keep; empty at the end. One call at a time. */
  CompletableFuture<Optional<ByteBuffer>> next();

  /** Ends the exchange without reading the rest. A piece that is awaited fails. */
  void close();
}
