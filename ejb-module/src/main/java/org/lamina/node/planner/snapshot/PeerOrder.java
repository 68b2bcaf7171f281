package org.lamina.node.planner.snapshot;

import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerQuery;

/** Something to be done with a peer, outside the planner's lock. */
public sealed interface PeerOrder {
  void carryOut(PeerCommands adapter);

  /** A query for what the peer holds. */
  record Query(String peer, long id, PeerQuery query) implements PeerOrder {
    @Override
    public void carryOut(PeerCommands adapter) {
      adapter.inquire(peer, id, query);
    }
  }

  /** A new fetch, or a change to one. */
  record Fetch(String peer, PeerFetch fetch) implements PeerOrder {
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
