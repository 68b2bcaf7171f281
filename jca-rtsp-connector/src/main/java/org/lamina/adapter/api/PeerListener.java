package org.lamina.adapter.api;

import java.net.InetSocketAddress;
import java.util.Optional;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;

/** Hears of this node's requests to its peers, and answers theirs. */
public interface PeerListener extends TroubleListener {
  /** This node's connection to a peer is open, and both have proved that they know the secret. */
  void peerConnected(String peer);

  /**
   * The connection is gone or could not be made, and its fetches with it. The adapter dials again.
   */
  void peerLost(String peer, String cause);

  /** Told ten times a second while segments are awaited, and after each round trip. */
  void peerMeasured(String peer, PeerTraffic traffic);

  /** A peer has answered a query with what it holds. */
  void peerReplied(String peer, long query, PeerHoldings holdings);

  /**
   * A fetch's block is in memory, until it is released.
   *
   * @param block in this node's edition
   * @param layers how many of its lowest layers are there
   */
  void blockFetched(String peer, long fetch, Block block, int layers);

  void fetchFailed(long fetch, PeerFetch.Failure failure, String cause);

  /** A client that claimed to be a peer has been turned away. */
  void peerRefused(InetSocketAddress address, String cause);

  /** A peer asks what this node has. */
  PeerHoldings peerQueried(String peer, PeerQuery query);

  /**
   * A peer that cannot reach an origin asks what a title is. Empty unless some of it is on disk.
   */
  Optional<Description> descriptionOf(String peer, TitleName name);

  /** Whether a peer may have a segment's title; asked again every second while it takes that. */
  boolean maySend(String peer, SegmentId segment);

  /** A segment has been sent to a peer. */
  void segmentSent(String peer, SegmentId segment, long bytes);
}
