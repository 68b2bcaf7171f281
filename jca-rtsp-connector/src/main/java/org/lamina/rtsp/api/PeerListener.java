package org.lamina.rtsp.api;

import java.util.Optional;

/** What the adapter asks and tells about peers. Calls about one connection come in order. */
public interface PeerListener {
  /** This node's connection to a peer stands, and both have proved the secret. */
  default void peerConnected(String peer) {}

  /**
   * The connection is gone or could not be made, and its fetches with it. The adapter dials again.
   */
  default void peerLost(String peer, String cause) {}

  /** Told ten times a second while segments are awaited, and after each round trip. */
  default void peerMeasured(String peer, PeerTransit transit) {}

  default void replied(String peer, long inquiry, Holdings holdings) {}

  /**
   * A fetch's block is in memory, until it is released.
   *
   * @param block in this node's edition
   * @param layers how many of its lowest layers are there
   */
  default void fetched(String peer, long fetch, Block block, int layers) {}

  default void fetchFailed(long fetch, Fetch.Failure failure, String cause) {}

  /** A peer asks what this node has. */
  default Holdings inquired(String peer, Inquiry inquiry) {
    return Holdings.NONE;
  }

  /**
   * A peer that cannot reach an origin asks what a title is. Empty unless some of it is on disk.
   */
  default Optional<Description> descriptionOf(TitleName name) {
    return Optional.empty();
  }

  /** A segment has been sent to a peer. */
  default void served(String peer, SegmentId segment, long bytes) {}
}
