package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.logging.Logger;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.peer.PeerAcceptor;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/**
 * One viewer's RTSP connection. It takes requests in turn, and answers each refusal with its status
 * and a log line that names the viewer and the cause.
 *
 * <p>It stops reading while {@value #MAX_QUEUED} requests wait, and closes after {@value
 * #IDLE_SECONDS} s without a request or a viewing.
 */
final class ViewerConnection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = Logger.getLogger(ViewerConnection.class.getName());
  private static final int MAX_QUEUED = 64;
  private static final int IDLE_SECONDS = 60;

  /** A viewer that is behind with its media may still pause or leave, but not pile up answers. */
  private static final int MAX_UNREAD = 4 << 20;

  private final Channel channel;
  private final RequestReader requests;
  private final RequestHandler handler;
  private final SetupMethod setup;
  private final PeerAcceptor peers;
  private final AddressLimits addressLimits;
  private final BooleanSupplier admitting;

  /** Requests, and perhaps a refusal of unreadable bytes after them. */
  private final Queue<Object> queued = new ArrayDeque<>();

  private @Nullable Future<?> idleCheck;
  private boolean busy;
  private boolean fresh = true;
  private boolean used;
  private boolean finished;

  ViewerConnection(
      Channel channel,
      RequestReader requests,
      RequestHandler handler,
      SetupMethod setup,
      PeerAcceptor peers,
      BooleanSupplier admitting,
      AddressLimits addressLimits) {
    this.addressLimits = addressLimits;
    this.peers = peers;
    this.channel = channel;
    this.requests = requests;
    this.handler = handler;
    this.setup = setup;
    this.admitting = admitting;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    idleCheck =
        context
            .executor()
            .scheduleAtFixedRate(this::closeIfIdle, IDLE_SECONDS, IDLE_SECONDS, SECONDS);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    queued.removeIf(
        message -> !(message instanceof Request request && request.method().equals("TEARDOWN")));
    next();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    if (idleCheck != null) {
      idleCheck.cancel(false);
    }
  }

  /** A viewer's receiver reports are a sign of life. */
  void interleaved() {
    setup.current().forEach(Viewing::heard);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    Optional<ChannelInboundHandlerAdapter> peerServer =
        fresh && admitting.getAsBoolean() && message instanceof Request first
            ? peers.serverFor(channel, first)
            : Optional.empty();
    if (peerServer.isPresent()) {
      context.pipeline().addLast(peerServer.get());
      context.fireChannelRead(message);
      context.pipeline().remove(this);
      return;
    }
    fresh = false;
    used = true;
    if (!(message instanceof Response)) {
      queued.add(message);
      next();
    }
  }

  /** A viewer that has finished sending still gets its answers. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent handshake
        && handshake.cause() instanceof SSLException failure) {
      String cause =
          failure instanceof NotSslRecordException
              ? "this port is for rtsps://"
              : String.valueOf(failure.getMessage());
      LOG.warning(() -> requests.sender() + " TLS failed: " + Printable.of(cause));
    }
    finished |= event instanceof ChannelInputShutdownEvent;
    next();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause.getCause() instanceof SSLException) {
      Channels.close(channel);
    } else {
      drop(Async.refusal(cause).getMessage());
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    next();
  }

  private void next() {
    channel.config().setAutoRead(queued.size() < MAX_QUEUED);
    if (finished && !busy && queued.isEmpty()) {
      Channels.close(channel);
    }
    if (busy
        || queued.isEmpty()
        || (channel.isActive() && channel.bytesBeforeWritable() > MAX_UNREAD)) {
      return;
    }
    busy = true;
    Object message = queued.remove();
    Optional<Refusal> excess = addressLimits.asked(requests.address().getAddress());
    if (excess.isPresent()) {
      Optional<String> cseq =
          message instanceof Request request ? Refusals.cseq(request) : Optional.empty();
      Channels.send(channel, AddressLimits.answer(excess.get(), cseq));
      Channels.close(channel);
    } else if (message instanceof Request request) {
      Async.then(
          Async.begin(Runnable::run, () -> answer(request)),
          channel.eventLoop(),
          reply -> send(request, reply),
          refusal -> refuse(request, refusal));
    } else if (message instanceof Refusal unreadable) {
      Response answer = Refusals.answer(requests, "unreadable request", new Headers(), unreadable);
      Channels.send(channel, answer.encode(Optional.empty()));
      Channels.close(channel);
    }
  }

  private CompletableFuture<MethodReply> answer(Request request) throws Refusal {
    Refusals.requireSupported(request);
    if (!admitting.getAsBoolean()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the node is starting or stopping");
    }
    return handler.answer(request);
  }

  private void refuse(Request request, Refusal refusal) {
    String what = request.method() + " " + request.url();
    send(request, MethodReply.of(Refusals.answer(requests, what, request.headers(), refusal)));
  }

  private void send(Request request, MethodReply reply) {
    Channels.send(channel, reply.response().encode(Refusals.cseq(request)));
    reply.afterwards().run();
    busy = false;
    next();
  }

  private void closeIfIdle() {
    if (!used && !busy && setup.current().isEmpty()) {
      drop("no complete request for " + IDLE_SECONDS + " s");
    }
    used = false;
  }

  private void drop(String cause) {
    if (channel.isActive()) {
      LOG.warning(() -> requests.sender() + " disconnected: " + Printable.of(cause));
      Channels.close(channel);
    }
  }
}
