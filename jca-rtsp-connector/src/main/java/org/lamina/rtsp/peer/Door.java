package org.lamina.rtsp.peer;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.message.Request;

/** What the viewers' port needs of the node's peers. */
public interface Door {
  /** For a node that has none. */
  Door SHUT = new Door() {};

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
