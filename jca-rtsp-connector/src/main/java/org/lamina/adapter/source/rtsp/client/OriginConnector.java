package org.lamina.adapter.source.rtsp.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.Parents;

/** Opens an origin's RTSP connection on one event loop: plain, in a peer's TLS, or tunnelled. */
record OriginConnector(Dialer dialer, Parents parents, EventLoop loop) {
  /**
   * @param url of the title, which a tunnel asks for
   */
  CompletableFuture<Channel> open(Upstream origin, String url, Consumer<ChannelPipeline> setUp) {
    Function<Consumer<ChannelPipeline>, CompletableFuture<Channel>> dial =
        handlers ->
            dialer.dial(
                loop,
                origin.url(),
                parents
                    .encryptionFor(origin.url())
                    .orElseGet(() -> completedFuture(Dialer.Encryption.NONE)),
                handlers);
    return origin.transport() == Upstream.Transport.HTTP
        ? OriginTunnel.open(dial, origin.url(), url, setUp)
        : dial.apply(setUp);
  }
}
