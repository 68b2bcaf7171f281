package org.lamina.node.webcache.serve;

import java.io.IOException;

/** The bytes for one viewer. It must be closed, read or not. */
public interface ResponseBody extends AutoCloseable {
  /**
   * Waits for at least one byte.
   *
   * @return how many were read, or -1 once all have been
   * @throws IOException if the rest cannot be had: the viewer must be shown the break
   */
  int read(byte[] into) throws IOException;

  /** Whether all that has been read came from disk, with no download begun or joined for it. */
  default boolean isCached() {
    return false;
  }

  /** May wait for the origin, so call it after the viewer has its answer. */
  @Override
  void close();
}
