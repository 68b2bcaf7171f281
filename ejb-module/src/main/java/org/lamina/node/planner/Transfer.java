package org.lamina.node.planner;

import java.time.Instant;
import java.util.stream.IntStream;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.media.block.Block;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;

/** Some layers of one block on their way from a peer, or in memory since they came. */
final class Transfer {
  final PeerState peer;
  final CachedTitle title;

  /** Whether it is for a preload or a repair, and so goes on with no viewing. */
  boolean background;

  PeerFetch fetch;
  boolean arrived;

  Transfer(PeerState peer, CachedTitle title, PeerFetch fetch) {
    this.peer = peer;
    this.title = title;
    this.fetch = fetch;
  }

  static long bytes(Block block, int from, int to) {
    return IntStream.range(from, to).mapToLong(block::bytes).sum();
  }

  /** In the peer's edition. */
  Block block() {
    return fetch.block();
  }

  int layers() {
    return fetch.to();
  }

  long bytes() {
    return bytes(block(), fetch.from(), fetch.to());
  }

  boolean covers(int slot) {
    return block().id().number() <= slot && slot < Offers.slotAfter(block());
  }

  /** Whether the peer sends it before an order of this urgency. */
  boolean precedes(boolean miss, Instant due) {
    return !arrived && (fetch.miss() == miss ? !fetch.due().isAfter(due) : fetch.miss());
  }
}
