package org.lamina.rtsp.api;

import java.util.List;

/**
 * Taniguchi's REPLY: the blocks that a peer has in the slots that it was asked about.
 *
 * @param coming the slots that its fills of the title are in
 * @param validity of the peer's copy
 * @param checking whether that copy is stale, and the peer is checking it at the origin
 */
public record Holdings(
    List<Offered> blocks, List<Integer> coming, Validity validity, boolean checking) {
  public static final Holdings NONE = new Holdings(List.of(), List.of(), Validity.NONE, false);

  public Holdings whileChecking() {
    return new Holdings(blocks, coming, validity, true);
  }

  /**
   * A block at a peer.
   *
   * @param block in the peer's own edition
   * @param layers how many of the lowest it can send
   */
  public record Offered(Block block, int layers) {}
}
