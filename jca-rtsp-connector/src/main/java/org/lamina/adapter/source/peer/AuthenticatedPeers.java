package org.lamina.adapter.source.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.rtsp.Printable;

/** The peers that have dialled this node and proved a secret, by their passes. */
final class AuthenticatedPeers {
  private static final Logger LOG = Logger.getLogger(AuthenticatedPeers.class.getName());

  /** A refused node keeps dialling, so only one refusal in this time is logged. */
  private static final long QUIET_NANOS = SECONDS.toNanos(10);

  private final Map<String, PeerServer> byPass = new ConcurrentHashMap<>();
  private final Map<String, PeerClient> takers;
  private final LocalNode site;
  private volatile long loggedAt = System.nanoTime() - QUIET_NANOS;

  /**
   * @param takers one for each registered peer
   */
  AuthenticatedPeers(Map<String, PeerClient> takers, LocalNode site) {
    this.site = site;
    this.takers = takers;
  }

  List<Peer> registered() {
    return takers.values().stream()
        .map(PeerClient::peer)
        .sorted(Comparator.comparing(Peer::name))
        .toList();
  }

  /**
   * Peers may share a secret. Then the one is meant at whose URL this node has met the same node.
   */
  Peer identify(Peer withSecret, String node) {
    return takers.values().stream()
        .filter(taker -> taker.isWith(node) && taker.peer().secret().equals(withSecret.secret()))
        .map(PeerClient::peer)
        .findFirst()
        .orElse(withSecret);
  }

  /** One that dials in is up, and has been told the secret: this node need not wait to dial it. */
  void came(String pass, PeerServer giver) {
    byPass.put(pass, giver);
    takers.values().forEach(PeerClient::dialNow);
  }

  void left(String pass) {
    byPass.remove(pass);
  }

  /** A pass holds only from the address of the connection that it was made on. */
  Optional<Peer> holderOf(String pass, InetAddress from) {
    return Optional.ofNullable(byPass.get(pass))
        .filter(giver -> giver.address().getAddress().equals(from))
        .map(PeerServer::peer);
  }

  /**
   * Ends the connections of those who are no longer registered as they were. They may dial again.
   */
  void review() {
    List<Peer> registered = registered();
    byPass.values().stream()
        .filter(giver -> !registered.contains(giver.peer()))
        .forEach(PeerServer::close);
  }

  void refused(InetSocketAddress address, String cause) {
    site.workers().execute(() -> site.beans().peerRefused(address, cause));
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
