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
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.RtspListener;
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

  /** What a proved connection has. */
  private record Proved(Peer peer, ConnectionKey seal, SegmentSender sending) {}

  private final Channel channel;
  private final InetSocketAddress address;
  private final SegmentFolder folder;
  private final RtspListener beans;
  private final AuthenticatedPeers guests;
  private final Executor calls;
  private final PeerGreeting own;
  private volatile @Nullable PeerGreeting theirs;
  private volatile @Nullable Proved proved;
  private String fingerprint = "";
  private long sequence;
  private boolean heard;

  PeerServer(
      Channel channel,
      AuthenticatedPeers guests,
      SegmentFolder folder,
      Executor calls,
      RtspListener beans) {
    this.channel = channel;
    this.folder = folder;
    this.calls = calls;
    this.beans = beans;
    this.guests = guests;
    address = (InetSocketAddress) channel.remoteAddress();

    own = PeerGreeting.from(guests.peers().node());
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
    return guests.peers().identify(requireNonNull(proved).peer(), requireNonNull(theirs).node());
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
      PeerMethod kind = PeerMethod.of(request).orElse(null);
      if (number <= sequence) {
        throw new Refusal(Refusal.Kind.BAD_REQUEST, "CSeq must rise");
      }
      sequence = number;
      if (kind == null) {
        throw new Refusal(Refusal.Kind.BAD_PARAMETER, "this is no request of the peer protocol");
      }
      take(kind, request, number);
    } catch (IllegalArgumentException malformed) {
      refuse(
          request, new Refusal(Refusal.Kind.BAD_REQUEST, String.valueOf(malformed.getMessage())));
    } catch (Refusal refusal) {
      refuse(request, refusal);
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    Proved known = proved;
    if (known != null && channel.isWritable()) {
      channel.eventLoop().execute(known.sending()::resume);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    Proved known = proved;
    if (known != null) {
      guests.left(known.seal().pass());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException || cause.getCause() instanceof SSLException)) {
      guests.refused(address, Async.refusal(cause).getMessage());
    }
    close();
  }

  private void take(PeerMethod kind, Request request, long number) throws Refusal {
    PeerGreeting greeting = theirs;
    Proved known = proved;
    if (greeting == null && kind == PeerMethod.HELLO) {
      fingerprint = PeerTls.fingerprint(channel);
      theirs = PeerGreeting.parse(request.body());
      send(
          number,
          new Response(200, new Headers().add("Content-Type", BodyFields.TYPE), own.format()));
    } else if (greeting != null && known == null && kind == PeerMethod.PROOF) {
      prove(greeting, request, number);
    } else if (known != null
        && ConnectionKey.agree(
            known.seal().onRequest(number, kind, request.body()), request.headers())) {
      serve(known, kind, request.body(), number);
    } else {
      throw new Refusal(Refusal.Kind.FORBIDDEN, "the request is not signed with a peer's secret");
    }
  }

  private void prove(PeerGreeting greeting, Request request, long number) throws Refusal {
    for (Peer peer : guests.peers().registered()) {
      ConnectionKey seal = new ConnectionKey(peer.secret(), greeting, own, fingerprint);
      if (ConnectionKey.agree(
          seal.onRequest(number, PeerMethod.PROOF, request.body()), request.headers())) {
        proved =
            new Proved(peer, seal, new SegmentSender(channel, folder, calls, beans, this::peer));
        guests.came(seal.pass(), this);
        answer(seal, number, 200, "");
        return;
      }
    }
    throw new Refusal(Refusal.Kind.FORBIDDEN, "no peer is registered here with that secret");
  }

  private void serve(Proved known, PeerMethod kind, String body, long number) throws Refusal {
    switch (kind) {
      case PING -> answer(known.seal(), number, 200, "");
      case FETCH -> {
        FetchBody demand = FetchBody.parse(body);
        answer(known.seal(), number, 200, "");
        known.sending().demand(demand);
      }
      case QUERY -> {
        PeerQuery inquiry = PeerBodies.inquiry(body);
        String name = peer().name();
        ask(known.seal(), number, () -> PeerBodies.format(beans.inquired(name, inquiry)));
      }
      case DESCRIBE -> {
        TitleName title = PeerBodies.title(body);
        ask(
            known.seal(),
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

  private void ask(ConnectionKey seal, long number, Async.Step<String> beans) {
    Async.then(
        Async.on(calls, beans),
        channel.eventLoop(),
        body -> answer(seal, number, 200, body),
        refusal -> answer(seal, number, RtspStatus.of(refusal), ""));
  }

  private void answer(ConnectionKey seal, long number, int status, String body) {
    send(
        number,
        new Response(
            status,
            seal.onAnswer(number, status, body).add("Content-Type", BodyFields.TYPE),
            body));
  }

  private void send(long number, Response response) {
    Channels.send(channel, response.encode(Optional.of(Long.toString(number))));
  }

  private void refuse(Request request, Refusal refusal) {
    guests.refused(address, refusal.getMessage());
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
