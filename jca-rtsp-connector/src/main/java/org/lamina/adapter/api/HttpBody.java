package org.lamina.adapter.api;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The body of an HTTP response, pulled a piece at a time, so that no thread waits for its source or
 * for its viewer. Calls come one at a time, on any thread, and none waits.
 */
public interface HttpBody {
  /**
   * The next piece, asked for once the one before has been written; empty at the end. Fails if the
   * body breaks off. The piece is the caller's to read until its next call of either method.
   */
  CompletableFuture<Optional<ByteBuffer>> next();

  /**
   * Called once, perhaps while a piece is still awaited.
   *
   * @param whole whether all of the body has been written
   */
  void close(boolean whole);
}
