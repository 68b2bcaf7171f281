package org.lamina.adapter.api;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.title.Title;

/**
 * An order for some layers of one block from a peer. A later one with the same id replaces it.
 *
 * @param block as the peer offered it
 * @param from the lowest layer to fetch; those below are on this node's disk
 * @param to how many of the lowest layers the block has afterwards
 * @param miss whether a viewing waits for it
 * @param due orders are served earliest first within their queue
 * @param bitsPerSecond the most that the peer may send, or null
 */
public record PeerFetch(
    long id,
    Title title,
    Block block,
    int from,
    int to,
    boolean miss,
    Instant due,
    @Nullable Long bitsPerSecond) {
  /** Why a fetch brought nothing. */
  public enum Failure {
    /** The peer no longer has a segment. */
    ABSENT,
    /** What the peer sent is corrupted, or is not what it offered. */
    DAMAGED,
    /** The connection is gone, or a lower layer has left this node's disk. */
    BROKEN
  }
}
