package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;

/** The answer to a viewer's question about a title. */
public sealed interface Lookup {
  /** The node knows the title. */
  record Known(Title title) implements Lookup {}

  /**
   * The origin has to describe it first.
   *
   * @param stale what is cached, if its lifetime is over. It is served if the origin is down
   * @param samples null if no key frame of that is to be looked for at the origin now
   * @param permanent whether that is served even if the origin no longer has it
   */
  record Ask(Upstream upstream, @Nullable Title stale, @Nullable Samples samples, boolean permanent)
      implements Lookup {
    public Ask(Upstream upstream) {
      this(upstream, null, null, false);
    }
  }

  /**
   * What a cached title can be recognised by at its origin.
   *
   * @param keyFrame a landmark with a fingerprint, if the title has one
   * @param last the latest such landmark, if that is far from the other. A cut or an insertion
   *     anywhere moves it
   * @param first the earliest block on disk
   */
  record Samples(@Nullable Landmark keyFrame, @Nullable Landmark last, Block first) {}
}
