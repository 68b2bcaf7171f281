package org.lamina.node.webcache.serve;

import org.lamina.adapter.api.HttpBody;

/**
 * The bytes for one viewer. It must be closed, read or not. A piece may hold nothing. It fails with
 * an {@code IOException} if the rest cannot be had: the viewer must be shown the break.
 */
public interface ResponseBody extends HttpBody {
  /** Whether all that has been read came from disk, with no download begun or joined for it. */
  default boolean isCached() {
    return false;
  }
}
