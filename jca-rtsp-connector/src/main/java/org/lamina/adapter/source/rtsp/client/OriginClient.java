package org.lamina.adapter.source.rtsp.client;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.Parents;
import org.lamina.adapter.source.origin.ViaHeader;

/**
 * Opens sessions at RTSP origins, and remembers what spares later ones a wait. Safe on any thread.
 */
public final class OriginClient {
  private final Dialer dialer;
  private final OriginRegistry origins;
  private final ViaHeader via;
  private final Parents parents;

  /** The servers that are not sent OPTIONS: see {@link Handshake}. */
  private final Set<URI> withoutOptions =
      Collections.newSetFromMap(
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumSize(1000)
              .expireAfterWrite(Duration.ofMinutes(10))
              .<URI, Boolean>build()
              .asMap());

  public OriginClient(Dialer dialer, OriginRegistry origins, ViaHeader via, Parents parents) {
    this.dialer = dialer;
    this.origins = origins;
    this.via = via;
    this.parents = parents;
  }

  /**
   * A session that has not connected yet.
   *
   * @param paths of one title, with the tokens to try
   * @param hops the nodes that the request for the title has passed
   */
  public OriginSession session(
      EventLoop loop, Upstream upstream, List<String> paths, List<String> hops) {
    var locator = new TitleLocator(origins, upstream, paths);
    return new OriginSession(
        new OriginConnector(dialer, parents, loop), locator, via, hops, withoutOptions);
  }

  /** Completes at the first byte of any answer to an OPTIONS without a login. */
  public CompletableFuture<Boolean> ping(EventLoop loop, Upstream upstream) {
    return Ping.send(new OriginConnector(dialer, parents, loop), upstream);
  }
}
