package org.lamina.adapter.api;

import java.io.IOException;
import java.util.List;

/** What beans can have the adapter do with peers. Only {@link #store} waits. */
public interface PeerCommands {
  /** Keeps a connection to each of these, and serves those who prove one of their secrets. */
  void use(List<Peer> peers);

  /** {@link PeerListener#peerReplied} follows, unless the peer is lost. */
  void inquire(String peer, long id, PeerQuery query);

  /** {@link PeerListener#blockFetched} or {@link PeerListener#fetchFailed} follows. */
  void fetch(String peer, PeerFetch fetch);

  /** Writes segment files of a fetched block. */
  void store(long fetch, List<Integer> layers) throws IOException;

  /** Withdraws a fetch, or lets its block leave memory. */
  void release(String peer, long fetch);
}
