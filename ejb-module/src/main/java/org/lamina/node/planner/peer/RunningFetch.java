package org.lamina.node.planner.peer;

import java.time.Instant;
import java.util.stream.IntStream;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;

/** Some layers of one block on their way from a peer, or in memory since they came. */
public final class RunningFetch {
  private final PeerState peer;
  private final CachedTitle title;
  private final PeerFetch order;
  private boolean background;
  private boolean arrived;

  RunningFetch(PeerState peer, CachedTitle title, PeerFetch order) {
    this.peer = peer;
    this.title = title;
    this.order = order;
  }

  /** The bytes of a block's layers, from one up to but not including another. */
  public static long bytes(Block block, int from, int to) {
    return IntStream.range(from, to).mapToLong(block::bytes).sum();
  }

  public PeerState peer() {
    return peer;
  }

  public CachedTitle title() {
    return title;
  }

  public PeerFetch order() {
    return order;
  }

  /** In the peer's edition. */
  public Block block() {
    return order.block();
  }

  /** How many of the lowest layers the block has once the fetch is there. */
  public int layers() {
    return order.to();
  }

  public long bytes() {
    return bytes(block(), order.from(), order.to());
  }

  public boolean hasArrived() {
    return arrived;
  }

  /** Whether it is for a preload or a repair, and so goes on with no viewing. */
  public boolean isBackground() {
    return background;
  }

  public void keepInBackground() {
    background = true;
  }

  public void arrived() {
    arrived = true;
    peer.blockEnded();
  }

  boolean covers(int slot) {
    return block().number() <= slot && slot < PeerOffers.slotAfter(block());
  }

  /** Whether the peer sends it before an order of this urgency. */
  boolean precedes(boolean miss, Instant due) {
    return !arrived && (order.miss() == miss ? !order.due().isAfter(due) : order.miss());
  }
}
