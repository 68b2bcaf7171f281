package org.lamina.adapter.source.peer;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.peer.PeerGreeting;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.Parents;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;

/** This node's connections to its peers, from which it fetches segments. Safe on any thread. */
public final class PeerConnections implements PeerCommands, Parents, AutoCloseable {
  private static final int DESCRIBE_SECONDS = 3;

  private final String node = PeerGreeting.token();
  private final Network network;
  private final Dialer dialer;
  private final PeerTls tls;
  private final Workers workers;
  private final SegmentFolder folder;
  private final PeerListener beans;
  private final ReceivedBlocks fetched;
  private final Map<String, PeerClient> clients = new ConcurrentHashMap<>();
  private volatile Runnable whenRegistered = () -> {};

  public PeerConnections(
      Network network,
      Dialer dialer,
      PeerTls tls,
      Workers workers,
      SegmentFolder folder,
      PeerListener beans) {
    this.network = network;
    this.dialer = dialer;
    this.tls = tls;
    this.workers = workers;
    this.folder = folder;
    this.beans = beans;
    fetched = new ReceivedBlocks(folder);
  }

  /** Names this node to its peers, until it stops. */
  public String node() {
    return node;
  }

  /**
   * The blocks that have come, until the beans release them. Viewings play those that are not
   * stored.
   */
  public ReceivedBlocks fetched() {
    return fetched;
  }

  /** In the order of their names. */
  public List<Peer> registered() {
    return clients.values().stream()
        .map(PeerClient::peer)
        .sorted(Comparator.comparing(Peer::name))
        .toList();
  }

  /** Sets the task that follows each change of the registered peers. */
  public void whenRegistered(Runnable task) {
    whenRegistered = task;
  }

  /**
   * Peers may share a secret. Then the one is meant at whose URL this node has met the same node.
   */
  public Peer identify(Peer withSecret, String otherNode) {
    return clients.values().stream()
        .filter(
            client ->
                client.isWith(otherNode) && client.peer().secret().equals(withSecret.secret()))
        .map(PeerClient::peer)
        .findFirst()
        .orElse(withSecret);
  }

  /** Dials the peers that are not connected, without waiting for their next attempt. */
  public void dialNow() {
    clients.values().forEach(PeerClient::dialNow);
  }

  @Override
  public Optional<CompletableFuture<Dialer.Encryption>> encryptionFor(URI url) {
    return at(url)
        .max(Comparator.comparing(client -> client.pass().isPresent()))
        .map(client -> client.provedFingerprint().thenCompose(tls::toProved));
  }

  /** What this node shows when it plays a title from a URL, if a connected peer is there. */
  public Optional<String> passFor(URI url) {
    return at(url).flatMap(client -> client.pass().stream()).findFirst();
  }

  private Stream<PeerClient> at(URI url) {
    return clients.values().stream().filter(client -> client.peer().isAt(url));
  }

  /** Completes with the first description that a peer gives, or empty. */
  public CompletableFuture<Optional<Description>> describe(TitleName title) {
    CompletableFuture<Optional<Description>> first = new CompletableFuture<>();
    CompletableFuture<?>[] all =
        clients.values().stream()
            .map(
                client ->
                    client.describe(title).thenAccept(found -> first.complete(Optional.of(found))))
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
    for (PeerClient client : List.copyOf(clients.values())) {
      if (!peers.contains(client.peer())) {
        clients.remove(client.peer().name());
        client.close();
      }
    }
    peers.forEach(peer -> clients.computeIfAbsent(peer.name(), absent -> client(peer)).dialNow());
    whenRegistered.run();
  }

  private PeerClient client(Peer peer) {
    Executor calls = workers.inOrder();
    return new PeerClient(
        peer,
        node,
        dialer,
        tls,
        network.nextLoop(),
        calls,
        beans,
        new PeerBlockAssembler(peer.name(), folder, fetched, calls, beans));
  }

  @Override
  public void inquire(String peer, long id, PeerQuery query) {
    Optional.ofNullable(clients.get(peer)).ifPresent(client -> client.inquire(id, query));
  }

  @Override
  public void fetch(String peer, PeerFetch fetch) {
    Optional.ofNullable(clients.get(peer)).ifPresent(client -> client.fetch(fetch));
  }

  @Override
  public void store(long fetch, List<Integer> layers) throws IOException {
    fetched.store(fetch, layers);
  }

  @Override
  public void release(String peer, long fetch) {
    fetched.remove(fetch);
    Optional.ofNullable(clients.get(peer)).ifPresent(client -> client.withdraw(fetch));
  }

  @Override
  public void close() {
    use(List.of());
  }
}
