package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.peer.PeerAcceptor;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/**
 * One viewer's RTSP connection. It takes requests in turn, and answers each refusal with its status
 * and a log line that names the peer and the cause.
 *
 * <p>It stops reading while {@value #MAX_QUEUED} requests wait, and closes after {@value
 * #IDLE_SECONDS} s without a request or a viewing.
 */
final class ViewerConnection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = Logger.getLogger(ViewerConnection.class.getName());
  private static final Predicate<String> IS_CSEQ = Pattern.compile("\\d{1,10}").asMatchPredicate();
  private static final int MAX_QUEUED = 64;
  private static final int IDLE_SECONDS = 60;

  /** A viewer that is behind with its media may still pause or leave, but not pile up answers. */
  private static final int MAX_UNREAD = 4 << 20;

  private final Channel channel;
  private final InetSocketAddress peer;
  private final RequestHandler methods;
  private final SetupMethod setup;
  private final PeerAcceptor peers;
  private final AddressLimits crowd;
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
      InetSocketAddress peer,
      RequestHandler methods,
      SetupMethod setup,
      PeerAcceptor peers,
      BooleanSupplier admitting,
      AddressLimits crowd) {
    this.crowd = crowd;
    this.peers = peers;
    this.channel = channel;
    this.peer = peer;
    this.methods = methods;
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
    Optional<ChannelInboundHandlerAdapter> giver =
        fresh && admitting.getAsBoolean() && message instanceof Request first
            ? peers.serverFor(channel, first)
            : Optional.empty();
    if (giver.isPresent()) {
      context.pipeline().addLast(giver.get());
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
      LOG.warning(() -> ViewerNames.name(peer) + " TLS failed: " + Printable.of(cause));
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
    Optional<Refusal> excess = crowd.asked(peer.getAddress());
    if (excess.isPresent()) {
      Channels.send(
          channel,
          AddressLimits.answer(
              excess.get(), message instanceof Request request ? cseq(request) : Optional.empty()));
      Channels.close(channel);
    } else if (message instanceof Request request) {
      Async.then(
          Async.begin(Runnable::run, () -> answer(request)),
          channel.eventLoop(),
          reply -> send(request, reply),
          refusal ->
              send(
                  request,
                  new MethodReply(
                      refuse(request.method() + " " + request.url(), request.headers(), refusal),
                      () -> {})));
    } else if (message instanceof Refusal unreadable) {
      Channels.send(
          channel,
          refuse("unreadable request", new Headers(), unreadable).encode(Optional.empty()));
      Channels.close(channel);
    }
  }

  private CompletableFuture<MethodReply> answer(Request request) throws Refusal {
    if (!request.version().equals(Request.VERSION)) {
      throw new Refusal(
          request.version().startsWith("RTSP/")
              ? Refusal.Kind.UNSUPPORTED_VERSION
              : Refusal.Kind.BAD_REQUEST,
          "this port speaks RTSP/1.0, not " + request.version());
    }
    if (cseq(request).isEmpty()) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the CSeq header is missing or not a number");
    }
    String unknown = required(request.headers(), PlayRequest.ONVIF_REPLAY);
    if (!unknown.isEmpty()) {
      throw new Refusal(Refusal.Kind.UNSUPPORTED_OPTION, "unsupported option: " + unknown);
    }
    if (!admitting.getAsBoolean()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the node is starting or stopping");
    }
    return methods.answer(request);
  }

  private void send(Request request, MethodReply reply) {
    Channels.send(channel, reply.response().encode(cseq(request)));
    reply.afterwards().run();
    busy = false;
    next();
  }

  /**
   * A viewer is told only a cause of its own, since others may name an origin. A peer is told all.
   */
  private Response refuse(String what, Headers request, Refusal refusal) {
    int status = RtspStatus.of(refusal);
    // Every player with an account asks once without it.
    boolean routine = refusal.howToLogIn().isPresent() && request.first("Authorization").isEmpty();
    LOG.log(
        routine ? Level.FINE : Level.WARNING,
        () ->
            ViewerNames.name(peer)
                + " "
                + methods.printable(what)
                + ": "
                + status
                + ", "
                + methods.printable(refusal.getMessage()));
    Headers headers = new Headers();
    refusal.howToLogIn().ifPresent(how -> headers.add("WWW-Authenticate", how));
    if (refusal.is(Refusal.Kind.UNSUPPORTED_OPTION)) {
      String unknown = required(request, PlayRequest.ONVIF_REPLAY);
      headers.add("Unsupported", unknown.isEmpty() ? PlayRequest.ONVIF_REPLAY : unknown);
    }
    return status >= 500 && methods.registeredPeer(request).isEmpty()
        ? new Response(status, headers, "")
        : new Response(
            status,
            headers.add("Content-Type", "text/plain; charset=UTF-8"),
            methods.printable(refusal.getMessage()) + "\r\n");
  }

  /** The options that a request needs, but one. */
  private static String required(Headers headers, String except) {
    return Stream.of("Require", "Proxy-Require")
        .flatMap(name -> headers.all(name).stream())
        .flatMap(tags -> Arrays.stream(tags.split("[, ]+", 0)))
        .filter(tag -> !tag.equals(except))
        .collect(Collectors.joining(", "));
  }

  private static Optional<String> cseq(Request request) {
    return request.headers().first("CSeq").filter(IS_CSEQ);
  }

  private void closeIfIdle() {
    if (!used && !busy && setup.current().isEmpty()) {
      drop("no complete request for " + IDLE_SECONDS + " s");
    }
    used = false;
  }

  private void drop(String cause) {
    if (channel.isActive()) {
      LOG.warning(() -> ViewerNames.name(peer) + " disconnected: " + Printable.of(cause));
      Channels.close(channel);
    }
  }
}
