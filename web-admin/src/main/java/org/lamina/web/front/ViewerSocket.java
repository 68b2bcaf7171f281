package org.lamina.web.front;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The connection on which one response leaves. Calls come one at a time, and none waits. */
interface ViewerSocket {
  /** The head leaves with the first write. */
  void setHead(int status, List<Map.Entry<String, String>> fields);

  /**
   * Takes some or all of a piece, and completes once the kernel has that. Until then the bytes must
   * stay as they are. An empty piece sends only the head.
   */
  CompletableFuture<Void> write(ByteBuffer piece);

  /** How much of the write under way the kernel has yet to take. */
  int unsentBytes();

  /** Whether the viewer has hung up. Not to be asked during a write. */
  boolean hasLeft();

  /** Closes the connection so that the viewer cannot take the response for whole. */
  void breakOff();
}
