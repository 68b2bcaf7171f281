package org.lamina.adapter.source.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;

/** The node among its peers: the connections to them, and those from them. */
public final class PeerConnections implements PeerCommands, PeerAcceptor, AutoCloseable {
  private static final int DESCRIBE_SECONDS = 3;

  private final Network network;
  private final Dialer dialer;
  private final LocalNode site;
  private final ReceivedBlocks fetched;
  private final Map<String, PeerClient> takers = new ConcurrentHashMap<>();
  private final AuthenticatedPeers guests;

  public PeerConnections(
      Network network, Dialer dialer, Workers workers, SegmentFolder folder, RtspListener beans) {
    this.network = network;
    fetched = new ReceivedBlocks(folder);
    this.dialer = dialer;
    site = new LocalNode(PeerGreeting.token(), workers, folder, beans, new PeerTls(workers));
    guests = new AuthenticatedPeers(takers, site);
  }

  public ReceivedBlocks fetched() {
    return fetched;
  }

  @Override
  public Optional<ChannelInboundHandlerAdapter> giver(Channel connection, Request first) {
    return PeerMethod.of(first).map(kind -> new PeerServer(connection, site, guests));
  }

  @Override
  public Optional<ChannelInboundHandlerAdapter> tlsDetector() {
    return Optional.of(new TlsDetector(site.tls()));
  }

  /** For a session at an origin's URL, if a peer is registered there. */
  public Optional<CompletableFuture<Dialer.Encryption>> encryptionFor(URI url) {
    return takers.values().stream()
        .filter(taker -> taker.peer().isAt(url))
        .max(Comparator.comparing(taker -> taker.pass().isPresent()))
        .map(taker -> taker.provedFingerprint().thenCompose(site.tls()::toProved));
  }

  /** What this node shows when it plays a title from a URL, if a connected peer is there. */
  public Optional<String> passFor(URI url) {
    return takers.values().stream()
        .filter(taker -> taker.peer().isAt(url))
        .flatMap(taker -> taker.pass().stream())
        .findFirst();
  }

  @Override
  public Optional<String> holderOf(String pass, InetAddress from) {
    return guests.holderOf(pass, from).map(Peer::name);
  }

  @Override
  public CompletableFuture<Optional<Description>> describe(TitleName title) {
    CompletableFuture<Optional<Description>> first = new CompletableFuture<>();
    CompletableFuture<?>[] all =
        takers.values().stream()
            .map(
                taker ->
                    taker.describe(title).thenAccept(found -> first.complete(Optional.of(found))))
            .toArray(CompletableFuture<?>[]::new);
    Async.then(
        CompletableFuture.allOf(all),
        Runnable::run,
        done -> first.complete(Optional.empty()),
        none -> first.complete(Optional.empty()));
    return first.completeOnTimeout(Optional.empty(), DESCRIBE_SECONDS, SECONDS);
  }

  @Override
  public synchronized void use(List<Peer> peers) {
    for (PeerClient taker : List.copyOf(takers.values())) {
      if (!peers.contains(taker.peer())) {
        takers.remove(taker.peer().name());
        taker.close();
      }
    }
    for (Peer peer : peers) {
      takers
          .computeIfAbsent(
              peer.name(),
              absent -> new PeerClient(peer, site, dialer, fetched, network.nextLoop()))
          .dialNow();
    }
    guests.review();
  }

  @Override
  public void inquire(String peer, long id, PeerQuery inquiry) {
    Optional.ofNullable(takers.get(peer)).ifPresent(taker -> taker.inquire(id, inquiry));
  }

  @Override
  public void fetch(String peer, PeerFetch fetch) {
    Optional.ofNullable(takers.get(peer)).ifPresent(taker -> taker.fetch(fetch));
  }

  @Override
  public void store(long fetch, List<Integer> layers) throws IOException {
    fetched.store(fetch, layers);
  }

  @Override
  public void release(String peer, long fetch) {
    fetched.remove(fetch);
    Optional.ofNullable(takers.get(peer)).ifPresent(taker -> taker.withdraw(fetch));
  }

  @Override
  public void close() {
    use(List.of());
  }
}
