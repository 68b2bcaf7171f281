package org.lamina.adapter.source.peer;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.rtsp.Request;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;

/** What the viewers' port needs of the node's peers. */
public interface PeerAcceptor {
  /** For a node that has none. */
  PeerAcceptor SHUT = new PeerAcceptor() {};

  /**
   * The handler for a connection whose first request is a peer's. It is to read that request too.
   */
  default Optional<ChannelInboundHandlerAdapter> giver(Channel connection, Request first) {
    return Optional.empty();
  }

  /** Goes first in the pipeline of a new plain connection, on which a peer would begin TLS. */
  default Optional<ChannelInboundHandlerAdapter> tlsDetector() {
    return Optional.empty();
  }

  /** The name of the peer that shows a pass. */
  default Optional<String> holderOf(String pass, InetAddress from) {
    return Optional.empty();
  }

  /** Completes with the first description that a peer gives, or empty. */
  default CompletableFuture<Optional<Description>> describe(TitleName title) {
    return CompletableFuture.completedFuture(Optional.empty());
  }
}
