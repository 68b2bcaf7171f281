package org.lamina.adapter.delivery.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.adapter.store.SegmentFolder;

/** Takes the connections that peers open to the RTSP port, and knows those that are proved. */
public final class PeerAcceptor {
  private static final Logger LOG = Logger.getLogger(PeerAcceptor.class.getName());

  /** A refused node keeps dialling, so only one refusal in this time is logged. */
  private static final long QUIET_NANOS = SECONDS.toNanos(10);

  private final PeerConnections peers;
  private final PeerTls tls;
  private final Workers workers;
  private final SegmentFolder folder;
  private final PeerListener beans;

  /** The connections of the peers that have proved a secret. */
  private final Map<String, PeerServer> byPass = new ConcurrentHashMap<>();

  private volatile long loggedAt = System.nanoTime() - QUIET_NANOS;

  public PeerAcceptor(
      PeerConnections peers,
      PeerTls tls,
      Workers workers,
      SegmentFolder folder,
      PeerListener beans) {
    this.peers = peers;
    this.tls = tls;
    this.workers = workers;
    this.folder = folder;
    this.beans = beans;
    peers.whenRegistered(this::closeUnregistered);
  }

  /** Goes first in the pipeline of a new plain connection, on which a peer would begin TLS. */
  public ChannelInboundHandlerAdapter tlsDetector() {
    return new TlsDetector(tls);
  }

  /**
   * The handler for a connection whose first request is a peer's. It is to read that request too.
   */
  public Optional<ChannelInboundHandlerAdapter> serverFor(Channel connection, Request first) {
    return PeerMethod.of(first)
        .map(method -> new PeerServer(connection, this, peers, folder, workers.inOrder(), beans));
  }

  /**
   * The name of the peer that shows a pass, which holds only from the address of the connection
   * that it was made on.
   */
  public Optional<String> holderOf(String pass, InetAddress from) {
    return Optional.ofNullable(byPass.get(pass))
        .filter(server -> server.address().getAddress().equals(from))
        .map(server -> server.peer().name());
  }

  /** One that dials in is up, and has been told the secret: this node need not wait to dial it. */
  void add(String pass, PeerServer server) {
    byPass.put(pass, server);
    peers.dialNow();
  }

  void remove(String pass) {
    byPass.remove(pass);
  }

  /**
   * Ends the connections of those who are no longer registered as they were. They may dial again.
   */
  private void closeUnregistered() {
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
