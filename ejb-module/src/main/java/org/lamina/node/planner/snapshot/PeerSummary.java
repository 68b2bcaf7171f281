package org.lamina.node.planner.snapshot;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * A peer, and what this node has measured of it since it was registered or the node started.
 *
 * @param cause why it is down or suspended, in words
 * @param measuredBitsPerSecond what its link last carried towards this node
 * @param refusedBlocks how many it has sent damaged, or other than it offered
 */
public record PeerSummary(
    String name,
    URI url,
    @Nullable Long bitsPerSecond,
    State state,
    String cause,
    @Nullable Double roundTripMillis,
    @Nullable Long measuredBitsPerSecond,
    long receivedBytes,
    long sentBytes,
    long refusedBlocks) {
  /** Starts the name of a member of the node's own group, and no registered name. */
  public static final String MEMBER = "@";

  public boolean isMember() {
    return name.startsWith(MEMBER);
  }

  /** Only a connected peer is asked for anything. */
  public enum State {
    CONNECTING,
    CONNECTED,
    SUSPENDED,
    DOWN
  }
}
