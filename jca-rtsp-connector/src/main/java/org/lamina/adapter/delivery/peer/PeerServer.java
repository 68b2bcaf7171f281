package org.lamina.adapter.delivery.peer;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.peer.BodyFields;
import org.lamina.adapter.peer.ConnectionKey;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.adapter.peer.PeerBodies;
import org.lamina.adapter.peer.PeerGreeting;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

/** A connection that a peer has dialled. It gets nothing before it has proved a secret in TLS. */
final class PeerServer extends ChannelInboundHandlerAdapter {
  private static final int PROOF_MILLIS = 10_000;
  private static final int IDLE_MILLIS = 30_000;

  /** Little is queued below the protocol, where a miss or a reply could not overtake it. */
  private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(16 << 10, 48 << 10);

  private static final long UNSENT_BYTES = 32 << 10;

  /** The peer that has proved its secret, and what serves it from then on. */
  private record ProvedPeer(Peer peer, ConnectionKey key, SegmentSender sender) {}

  private final Channel channel;
  private final InetSocketAddress address;
  private final SegmentFolder folder;
  private final PeerListener beans;
  private final PeerAcceptor acceptor;
  private final PeerConnections peers;
  private final Executor calls;
  private final PeerGreeting own;
  private volatile @Nullable PeerGreeting theirs;
  private volatile @Nullable ProvedPeer proved;
  private String fingerprint = "";
  private long sequence;
  private boolean heard;

  PeerServer(
      Channel channel,
      PeerAcceptor acceptor,
      PeerConnections peers,
      SegmentFolder folder,
      Executor calls,
      PeerListener beans) {
    this.channel = channel;
    this.folder = folder;
    this.calls = calls;
    this.beans = beans;
    this.acceptor = acceptor;
    this.peers = peers;
    address = (InetSocketAddress) channel.remoteAddress();

    own = PeerGreeting.from(peers.node());
    channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
    channel.config().setWriteBufferWaterMark(BACKLOG);
    if (channel instanceof EpollSocketChannel) {
      channel.config().setOption(EpollChannelOption.TCP_NOTSENT_LOWAT, UNSENT_BYTES);
    }
    Async.later(channel.eventLoop(), PROOF_MILLIS, this::watch);
  }

  InetSocketAddress address() {
    return address;
  }

  /** The registered peer that it is. Call once it has proved a secret. */
  Peer peer() {
    return peers.identify(requireNonNull(proved).peer(), requireNonNull(theirs).node());
  }

  void close() {
    Channels.close(channel);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    heard = true;
    if (!(message instanceof Request request)) {
      close();
      return;
    }
    try {
      long number = Long.parseLong(request.headers().first("CSeq").orElse(""));
      PeerMethod method = PeerMethod.of(request).orElse(null);
      if (number <= sequence) {
        throw new Refusal(Refusal.Kind.BAD_REQUEST, "CSeq must rise");
      }
      sequence = number;
      if (method == null) {
        throw new Refusal(Refusal.Kind.BAD_PARAMETER, "this is no request of the peer protocol");
      }
      take(method, request, number);
    } catch (IllegalArgumentException malformed) {
      refuse(
          request, new Refusal(Refusal.Kind.BAD_REQUEST, String.valueOf(malformed.getMessage())));
    } catch (Refusal refusal) {
      refuse(request, refusal);
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    ProvedPeer known = proved;
    if (known != null && channel.isWritable()) {
      channel.eventLoop().execute(known.sender()::resume);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    ProvedPeer known = proved;
    if (known != null) {
      acceptor.remove(known.key().pass());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException || cause.getCause() instanceof SSLException)) {
      acceptor.refused(address, Async.refusal(cause).getMessage());
    }
    close();
  }

  private void take(PeerMethod method, Request request, long number) throws Refusal {
    PeerGreeting greeting = theirs;
    ProvedPeer known = proved;
    if (greeting == null && method == PeerMethod.HELLO) {
      fingerprint = PeerTls.fingerprint(channel);
      theirs = PeerGreeting.parse(request.body());
      send(
          number,
          new Response(200, new Headers().add("Content-Type", BodyFields.TYPE), own.format()));
    } else if (greeting != null && known == null && method == PeerMethod.PROOF) {
      prove(greeting, request, number);
    } else if (known != null
        && ConnectionKey.agree(
            known.key().onRequest(number, method, request.body()), request.headers())) {
      serve(known, method, request.body(), number);
    } else {
      throw new Refusal(Refusal.Kind.FORBIDDEN, "the request is not signed with a peer's secret");
    }
  }

  private void prove(PeerGreeting greeting, Request request, long number) throws Refusal {
    for (Peer peer : peers.registered()) {
      ConnectionKey key = new ConnectionKey(peer.secret(), greeting, own, fingerprint);
      if (ConnectionKey.agree(
          key.onRequest(number, PeerMethod.PROOF, request.body()), request.headers())) {
        proved =
            new ProvedPeer(peer, key, new SegmentSender(channel, folder, calls, beans, this::peer));
        acceptor.add(key.pass(), this);
        answer(key, number, 200, "");
        return;
      }
    }
    throw new Refusal(Refusal.Kind.FORBIDDEN, "no peer is registered here with that secret");
  }

  private void serve(ProvedPeer known, PeerMethod method, String body, long number) throws Refusal {
    switch (method) {
      case PING -> answer(known.key(), number, 200, "");
      case FETCH -> {
        FetchBody fetch = FetchBody.parse(body);
        answer(known.key(), number, 200, "");
        known.sender().replaceQueues(fetch);
      }
      case QUERY -> {
        PeerQuery query = PeerBodies.query(body);
        String name = peer().name();
        ask(known.key(), number, () -> PeerBodies.format(beans.peerQueried(name, query)));
      }
      case DESCRIBE -> {
        TitleName title = PeerBodies.title(body);
        ask(
            known.key(),
            number,
            () ->
                PeerBodies.format(
                    beans
                        .descriptionOf(peer().name(), title)
                        .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_FOUND, "not cached"))));
      }
      case HELLO, PROOF ->
          throw new Refusal(Refusal.Kind.WRONG_STATE, "the connection is proved already");
    }
  }

  private void ask(ConnectionKey key, long number, Async.Step<String> beans) {
    Async.then(
        Async.on(calls, beans),
        channel.eventLoop(),
        body -> answer(key, number, 200, body),
        refusal -> answer(key, number, RtspStatus.of(refusal), ""));
  }

  private void answer(ConnectionKey key, long number, int status, String body) {
    send(
        number,
        new Response(
            status, key.onAnswer(number, status, body).add("Content-Type", BodyFields.TYPE), body));
  }

  private void send(long number, Response response) {
    Channels.send(channel, response.encode(Optional.of(Long.toString(number))));
  }

  private void refuse(Request request, Refusal refusal) {
    acceptor.refused(address, refusal.getMessage());
    Channels.send(
        channel,
        new Response(
                RtspStatus.of(refusal),
                new Headers().add("Content-Type", "text/plain; charset=UTF-8"),
                Printable.of(refusal.getMessage()) + "\r\n")
            .encode(request.headers().first("CSeq")));
    close();
  }

  private void watch() {
    if (proved == null || !heard) {
      close();
    } else if (channel.isActive()) {
      heard = false;
      Async.later(channel.eventLoop(), IDLE_MILLIS, this::watch);
    }
  }
}
