package org.lamina.adapter.delivery.peer;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.util.Optional;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.adapter.store.SegmentFolder;

/** Takes the connections that peers open to the RTSP port, and knows those that are proved. */
public final class PeerAcceptor {
  private final PeerTls tls;
  private final Workers workers;
  private final SegmentFolder folder;
  private final PeerListener beans;
  private final AuthenticatedPeers authenticated;

  public PeerAcceptor(
      PeerConnections peers,
      PeerTls tls,
      Workers workers,
      SegmentFolder folder,
      PeerListener beans) {
    this.tls = tls;
    this.workers = workers;
    this.folder = folder;
    this.beans = beans;
    authenticated = new AuthenticatedPeers(peers, workers, beans);
    peers.whenRegistered(authenticated::closeUnregistered);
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
        .map(method -> new PeerServer(connection, authenticated, folder, workers.inOrder(), beans));
  }

  /** The name of the peer that shows a pass. */
  public Optional<String> holderOf(String pass, InetAddress from) {
    return authenticated.holderOf(pass, from).map(Peer::name);
  }
}
