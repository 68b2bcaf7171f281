package org.lamina.rtsp.peer;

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
import org.lamina.rtsp.api.Peer;
import org.lamina.rtsp.message.Printable;

/** The peers that have dialled this node and proved a secret, by their passes. */
final class Guests {
  private static final Logger LOG = Logger.getLogger(Guests.class.getName());

  /** A refused node keeps dialling, so only one refusal in this time is logged. */
  private static final long QUIET_NANOS = SECONDS.toNanos(10);

  private final Map<String, Giver> byPass = new ConcurrentHashMap<>();
  private final Map<String, Taker> takers;
  private final Site site;
  private volatile long loggedAt = System.nanoTime() - QUIET_NANOS;

  /**
   * @param takers one for each registered peer
   */
  Guests(Map<String, Taker> takers, Site site) {
    this.site = site;
    this.takers = takers;
  }

  List<Peer> registered() {
    return takers.values().stream()
        .map(Taker::peer)
        .sorted(Comparator.comparing(Peer::name))
        .toList();
  }

  /**
   * Peers may share a secret. Then the one is meant at whose URL this node has met the same node.
   */
  Peer identify(Peer withSecret, String node) {
    return takers.values().stream()
        .filter(taker -> taker.isWith(node) && taker.peer().secret().equals(withSecret.secret()))
        .map(Taker::peer)
        .findFirst()
        .orElse(withSecret);
  }

  /** One that dials in is up, and has been told the secret: this node need not wait to dial it. */
  void came(String pass, Giver giver) {
    byPass.put(pass, giver);
    takers.values().forEach(Taker::dialNow);
  }

  void left(String pass) {
    byPass.remove(pass);
  }

  /** A pass holds only from the address of the connection that it was made on. */
  Optional<Peer> holderOf(String pass, InetAddress from) {
    return Optional.ofNullable(byPass.get(pass))
        .filter(giver -> giver.address().getAddress().equals(from))
        .map(Giver::peer);
  }

  /**
   * Ends the connections of those who are no longer registered as they were. They may dial again.
   */
  void review() {
    List<Peer> registered = registered();
    byPass.values().stream()
        .filter(giver -> !registered.contains(giver.peer()))
        .forEach(Giver::close);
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
