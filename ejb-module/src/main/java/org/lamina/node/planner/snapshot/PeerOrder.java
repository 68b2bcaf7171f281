package org.lamina.node.planner.snapshot;

import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerQuery;

/** Something to be done with a peer, outside the planner's lock. */
public sealed interface PeerOrder {
  void carryOut(PeerCommands adapter);

  /** A query for what the peer holds. */
  record Inquire(String peer, long id, PeerQuery inquiry) implements PeerOrder {
    @Override
    public void carryOut(PeerCommands adapter) {
      adapter.inquire(peer, id, inquiry);
    }
  }

  /** A new fetch, or a change to one. */
  record Take(String peer, PeerFetch fetch) implements PeerOrder {
    @Override
    public void carryOut(PeerCommands adapter) {
      adapter.fetch(peer, fetch);
    }
  }

  /** The end of a fetch. */
  record Release(String peer, long fetch) implements PeerOrder {
    @Override
    public void carryOut(PeerCommands adapter) {
      adapter.release(peer, fetch);
    }
  }
}
