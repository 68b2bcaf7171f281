package org.lamina.adapter.delivery.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.logging.Logger;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.source.peer.PeerConnections;

/** The peers that have dialled this node and proved a secret, by their passes. */
final class AuthenticatedPeers {
  private static final Logger LOG = Logger.getLogger(AuthenticatedPeers.class.getName());

  /** A refused node keeps dialling, so only one refusal in this time is logged. */
  private static final long QUIET_NANOS = SECONDS.toNanos(10);

  private final Map<String, PeerServer> byPass = new ConcurrentHashMap<>();
  private final PeerConnections peers;
  private final Executor workers;
  private final PeerListener beans;
  private volatile long loggedAt = System.nanoTime() - QUIET_NANOS;

  AuthenticatedPeers(PeerConnections peers, Executor workers, PeerListener beans) {
    this.peers = peers;
    this.workers = workers;
    this.beans = beans;
  }

  /** The registered peers, with which a new connection's proof is compared. */
  PeerConnections peers() {
    return peers;
  }

  /** One that dials in is up, and has been told the secret: this node need not wait to dial it. */
  void add(String pass, PeerServer server) {
    byPass.put(pass, server);
    peers.dialNow();
  }

  void remove(String pass) {
    byPass.remove(pass);
  }

  /** A pass holds only from the address of the connection that it was made on. */
  Optional<Peer> holderOf(String pass, InetAddress from) {
    return Optional.ofNullable(byPass.get(pass))
        .filter(server -> server.address().getAddress().equals(from))
        .map(PeerServer::peer);
  }

  /**
   * Ends the connections of those who are no longer registered as they were. They may dial again.
   */
  void closeUnregistered() {
    List<Peer> registered = peers.registered();
    byPass.values().stream()
        .filter(server -> !registered.contains(server.peer()))
        .forEach(PeerServer::close);
  }

  void refused(InetSocketAddress address, String cause) {
    workers.execute(() -> beans.peerRefused(address, cause));
    long now = System.nanoTime();
    if (now - loggedAt >= QUIET_NANOS) {
      loggedAt = now;
      LOG.warning(
          () ->
              NetUtil.toSocketAddressString(address)
                  + " is refused as a peer: "
                  + Printable.of(cause));
    }
  }
}
