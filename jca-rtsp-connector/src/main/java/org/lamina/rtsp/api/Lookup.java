package org.lamina.rtsp.api;

import org.jspecify.annotations.Nullable;

/** The answer to a viewer's question about a title. */
public sealed interface Lookup {
  /** The node knows the title. */
  record Known(Title title) implements Lookup {}

  /**
   * The origin has to describe it first.
   *
   * @param stale what is cached, if its lifetime is over. It is served if the origin is down
   * @param proof a key frame of that, to be looked for at the origin
   */
  record Ask(Upstream upstream, @Nullable Title stale, @Nullable Landmark proof) implements Lookup {
    public Ask(Upstream upstream) {
      this(upstream, null, null);
    }
  }
}
