package org.lamina.adapter.source.peer;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.peer.BodyFields;
import org.lamina.adapter.peer.PeerBodies;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.peer.SegmentChunk;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;

/** Keeps this node's one connection to a peer, and asks over it. It lives on one event loop. */
final class PeerClient {
  private static final Logger LOG = Logger.getLogger(PeerClient.class.getName());
  private static final int PING_MILLIS = 4000;
  private static final int FIRST_REDIAL_MILLIS = 500;
  private static final int LAST_REDIAL_MILLIS = 8000;

  /** A connection that has been proved. */
  private record ProvedConnection(
      SignedConnection connection, String node, String pass, PendingFetches fetches) {}

  private final Peer peer;
  private final String ownNode;
  private final Dialer dialer;
  private final PeerTls tls;
  private final EventLoop loop;
  private final Executor calls;
  private final PeerListener beans;
  private final PeerBlockAssembler assembler;
  private final List<CompletableFuture<String>> awaitingProof = new ArrayList<>();
  private volatile @Nullable ProvedConnection proved;
  private @Nullable SignedConnection connection;
  private boolean dialling;
  private boolean dialAgain;
  private boolean closed;
  private int redialMillis = FIRST_REDIAL_MILLIS;
  private long attempts;
  private String lastCause = "";

  /**
   * @param calls runs the calls to the beans about this peer in order
   */
  PeerClient(
      Peer peer,
      String ownNode,
      Dialer dialer,
      PeerTls tls,
      EventLoop loop,
      Executor calls,
      PeerListener beans,
      PeerBlockAssembler assembler) {
    this.peer = peer;
    this.ownNode = ownNode;
    this.dialer = dialer;
    this.tls = tls;
    this.loop = loop;
    this.calls = calls;
    this.beans = beans;
    this.assembler = assembler;
  }

  Peer peer() {
    return peer;
  }

  boolean isWith(String node) {
    return Optional.ofNullable(proved).filter(now -> now.node().equals(node)).isPresent();
  }

  Optional<String> pass() {
    return Optional.ofNullable(proved).map(ProvedConnection::pass);
  }

  /** That of the peer's certificate. With no connection, it dials, and waits for how that ends. */
  CompletableFuture<String> provedFingerprint() {
    return Async.begin(
        loop,
        () -> {
          ProvedConnection now = proved;
          if (now != null) {
            return CompletableFuture.completedFuture(now.connection().fingerprint());
          }
          if (closed) {
            throw unproved("it is no longer registered");
          }
          CompletableFuture<String> proof = new CompletableFuture<>();
          awaitingProof.add(proof);
          if (!dialling) {
            dial();
          }
          return proof;
        });
  }

  private Refusal unproved(String cause) {
    return Refusal.sourceFailed(
        "the origin is the peer "
            + peer.name()
            + ", which is not connected: "
            + Printable.of(cause));
  }

  private List<CompletableFuture<String>> takeAwaitingProof() {
    List<CompletableFuture<String>> all = List.copyOf(awaitingProof);
    awaitingProof.clear();
    return all;
  }

  /** Does nothing while the connection stands. */
  void dialNow() {
    loop.execute(this::dial);
  }

  void close() {
    loop.execute(
        () -> {
          closed = true;
          if (connection != null) {
            connection.close("it is no longer registered");
          }
        });
  }

  void inquire(long id, PeerQuery query) {
    ifConnected(
        now ->
            Async.then(
                now.connection().ask(PeerMethod.QUERY, PeerBodies.format(query)),
                loop,
                answer -> replied(now.connection(), id, answer),
                lost -> {}));
  }

  CompletableFuture<Description> describe(TitleName title) {
    return Async.begin(
            loop,
            () ->
                Optional.ofNullable(proved)
                    .orElseThrow(() -> Refusal.sourceFailed("not connected"))
                    .connection()
                    .ask(PeerMethod.DESCRIBE, new BodyFields().add("title", title).toString()))
        .thenCompose(answer -> Async.now(() -> description(answer)));
  }

  void fetch(PeerFetch fetch) {
    loop.execute(
        () ->
            Optional.ofNullable(proved)
                .ifPresentOrElse(
                    now -> now.fetches().order(fetch),
                    () ->
                        calls.execute(
                            () ->
                                beans.fetchFailed(
                                    fetch.id(), PeerFetch.Failure.BROKEN, "it is not connected"))));
  }

  void withdraw(long fetch) {
    ifConnected(now -> now.fetches().withdraw(fetch));
  }

  private void ifConnected(Consumer<ProvedConnection> action) {
    loop.execute(() -> Optional.ofNullable(proved).ifPresent(action));
  }

  private void dial() {
    dialAgain = dialling;
    if (!closed && !dialling && proved == null) {
      dialling = true;
      attempts++;
      Async.then(
          dialer.dial(loop, peer.url(), tls.toUnproved(), this::connected),
          loop,
          channel -> greet(),
          refusal -> lost(refusal.getMessage().replace("the origin", "the peer")));
    }
  }

  private void connected(ChannelPipeline pipeline) {
    SignedConnection opened = new SignedConnection(pipeline.channel(), this::lost);
    connection = opened;
    pipeline.addLast(new RtspDecoder((number, packet) -> chunk(opened, packet)), opened);
  }

  private void greet() {
    SignedConnection opened = connection;
    if (opened == null) {
      return;
    }
    Async.then(
        opened.greet(ownNode, peer.secret()),
        Runnable::run,
        node -> admit(opened, node),
        refusal -> opened.close(refusal.getMessage()));
    Async.later(loop, PING_MILLIS, () -> watch(opened));
  }

  private void admit(SignedConnection opened, String node) {
    if (closed) {
      opened.close("it is no longer registered");
      return;
    }
    dialling = false;
    dialAgain = false;
    redialMillis = FIRST_REDIAL_MILLIS;
    lastCause = "";
    proved =
        new ProvedConnection(
            opened, node, opened.key().pass(), new PendingFetches(opened, loop, assembler));
    LOG.info(() -> "the peer " + peer + " is connected");
    calls.execute(() -> beans.peerConnected(peer.name()));
    takeAwaitingProof().forEach(proof -> proof.complete(opened.fingerprint()));
    ping();
  }

  private void watch(SignedConnection opened) {
    opened.closeIfSilent();
    if (opened.equals(connection)) {
      ping();
      Async.later(loop, PING_MILLIS, () -> watch(opened));
    }
  }

  private void ping() {
    Optional.ofNullable(proved).ifPresent(now -> now.fetches().ping());
  }

  private void chunk(SignedConnection from, ByteBuf packet) {
    ProvedConnection now = proved;
    from.heard();
    if (now == null
        || !now.connection().equals(from)
        || packet.readableBytes() < SegmentChunk.HEAD) {
      from.close("it sent something unreadable");
    } else {
      now.fetches().received(SegmentChunk.read(packet), packet);
    }
  }

  private void replied(SignedConnection from, long id, Response answer) {
    try {
      PeerHoldings holdings =
          answer.succeeded() ? PeerBodies.holdings(answer.body()) : PeerHoldings.NONE;
      calls.execute(() -> beans.peerReplied(peer.name(), id, holdings));
    } catch (IllegalArgumentException malformed) {
      from.close("its reply is unreadable: " + malformed.getMessage());
    }
  }

  private static Description description(Response answer) throws Refusal {
    try {
      return PeerBodies.description(answer.body());
    } catch (IllegalArgumentException none) {
      throw new Refusal(Refusal.Kind.NOT_FOUND, "the peer does not have the title");
    }
  }

  private void lost(String cause) {
    Optional.ofNullable(proved).ifPresent(now -> now.fetches().close());
    proved = null;
    connection = null;
    dialling = false;
    takeAwaitingProof().forEach(proof -> proof.completeExceptionally(unproved(cause)));
    if (closed) {
      return;
    }
    if (!cause.equals(lastCause)) {
      lastCause = cause;
      LOG.warning(() -> "the peer " + peer + " is not connected: " + Printable.of(cause));
      calls.execute(() -> beans.peerLost(peer.name(), Printable.of(cause)));
    }
    long attempt = attempts;
    Async.later(
        loop,
        dialAgain ? 0 : redialMillis,
        () -> {
          if (attempt == attempts) {
            dial();
          }
        });
    redialMillis = Math.min(LAST_REDIAL_MILLIS, 2 * redialMillis);
  }
}
