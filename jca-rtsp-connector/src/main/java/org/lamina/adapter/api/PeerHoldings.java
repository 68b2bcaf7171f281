package org.lamina.adapter.api;

import java.util.List;
import org.lamina.media.block.Block;
import org.lamina.media.title.Validity;

/**
 * The answer to a {@link PeerQuery}: the blocks that a peer has in the slots that it was asked
 * about.
 *
 * @param coming the slots that its fills of the title are in
 * @param validity of the peer's copy
 * @param checking whether that copy is stale, and the peer is checking it at the origin
 */
public record PeerHoldings(
    List<Offered> blocks, List<Integer> coming, Validity validity, boolean checking) {
  public static final PeerHoldings NONE =
      new PeerHoldings(List.of(), List.of(), Validity.NONE, false);

  public PeerHoldings whileChecking() {
    return new PeerHoldings(blocks, coming, validity, true);
  }

  /**
   * A block at a peer.
   *
   * @param block in the peer's own edition
   * @param layers how many of the lowest it can send
   */
  public record Offered(Block block, int layers) {}
}
