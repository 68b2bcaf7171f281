package org.lamina.adapter.source.rtsp.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.ExpiryHeaders;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.media.Refusal;
import org.lamina.media.title.Caching;

/**
 * Sends one session's requests, on its present connection and with the headers that each of them
 * carries: Session, Via, and ONVIF's Require.
 */
final class SessionRequests {
  private final OriginConnector connector;
  private final TitleLocator locator;
  private final ViaHeader via;
  private final List<String> hops;
  private final SessionMeter meter;
  private @Nullable OriginConnection connection;
  private @Nullable SessionHeader session;
  private Caching caching = Caching.UNRESTRICTED;
  private BiConsumer<String, Boolean> whenJudged = (path, accepted) -> {};
  private boolean replay;
  private boolean closing;

  SessionRequests(
      OriginConnector connector,
      TitleLocator locator,
      ViaHeader via,
      List<String> hops,
      SessionMeter meter) {
    this.connector = connector;
    this.locator = locator;
    this.via = via;
    this.hops = hops;
    this.meter = meter;
  }

  /** Opens a connection to where the locator now points. It signs as the one before it did. */
  CompletableFuture<OriginConnection> connect(OriginConnection.Listener listener) {
    if (closing) {
      return stopped();
    }
    return connector
        .open(locator.upstream(), locator.url(), pipeline -> connected(pipeline, listener))
        .thenApply(channel -> requireNonNull(connection));
  }

  private void connected(ChannelPipeline pipeline, OriginConnection.Listener listener) {
    OriginConnection earlier = connection;
    connection =
        new OriginConnection(pipeline.channel(), locator.upstream().credentials(), meter, listener);
    if (earlier != null) {
      connection.signAs(earlier);
    }
    pipeline.addLast(meter, listener.newDecoder(), connection);
    if (closing) {
      hangUp();
    }
  }

  /**
   * Hangs up and forgets the login, so that no other server sees the answer to this one's
   * challenge.
   */
  void leaveServer() {
    hangUp();
    connection = null;
  }

  /** From now on only {@link #ask} sends anything. */
  void beginClosing() {
    closing = true;
  }

  boolean isClosing() {
    return closing;
  }

  void hangUp() {
    if (connection != null) {
      Channels.close(connection.channel());
    }
  }

  void hold(boolean held) {
    if (connection != null) {
      connection.channel().config().setAutoRead(!held);
    }
  }

  Channel channel() {
    return requireNonNull(connection).channel();
  }

  boolean isOn(Channel channel) {
    return connection != null && connection.channel().equals(channel);
  }

  boolean isConnected() {
    return connection != null && connection.channel().isActive();
  }

  /** At an {@code rtsps} origin, or at one that is a peer. */
  boolean isEncrypted() {
    return connection != null && connection.isEncrypted();
  }

  /** The transport that is registered for the server which has the title. */
  Upstream.Transport transport() {
    return locator.upstream().transport();
  }

  /** Takes the session from the first answer to SETUP that names one. */
  void join(Response answer) {
    if (session == null) {
      session = answer.headers().first("Session").map(SessionHeader::parse).orElse(null);
    }
  }

  @Nullable SessionHeader session() {
    return session;
  }

  /** Sets whether requests ask for ONVIF's replay. */
  void askForReplay(boolean onvif) {
    replay = onvif;
  }

  /** False once the origin has refused ONVIF's replay. */
  boolean isReplay() {
    return replay;
  }

  /** The strictest that the accepted answers have said. */
  Caching caching() {
    return caching;
  }

  /** Completes with the answer, whatever its status. */
  CompletableFuture<Response> ask(String method, String target, Headers own) {
    Headers headers = new Headers().addAll(own);
    if (session != null) {
      headers.add("Session", session.id());
    }
    return requireNonNull(connection)
        .ask(
            method,
            target,
            headers.addAll(via.headers(locator.upstream().url(), hops, isEncrypted())));
  }

  /**
   * Asks unless the session is closing, and for ONVIF's replay as long as the origin takes that. An
   * origin that names its tracks as ONVIF does may still not know its replay.
   */
  CompletableFuture<Response> attempt(String method, String target, Headers headers) {
    if (closing) {
      return stopped();
    }
    if (!replay) {
      return ask(method, target, headers);
    }
    return ask(method, target, new Headers().addAll(headers).add("Require", "onvif-replay"))
        .thenCompose(
            answer -> {
              replay = answer.status() != 551;
              return replay ? completedFuture(answer) : attempt(method, target, headers);
            });
  }

  void whenJudged(BiConsumer<String, Boolean> listener) {
    whenJudged = listener;
  }

  /** Fails unless the answer is a success. */
  CompletableFuture<Response> accept(String method, Response answer) {
    if (!answer.succeeded()) {
      Refusal refusal = locator.refusal(method, answer);
      if (refusal.is(Refusal.Kind.FORBIDDEN, Refusal.Kind.NOT_FOUND)) {
        whenJudged.accept(locator.path(), false);
      }
      return failedFuture(refusal);
    }
    if (method.equals("PLAY")) {
      whenJudged.accept(locator.path(), true);
    }
    caching = caching.stricter(ExpiryHeaders.caching(answer.headers()));
    return completedFuture(answer);
  }

  private static <T> CompletableFuture<T> stopped() {
    return failedFuture(new Refusal(Refusal.Kind.UNAVAILABLE, "the fill was stopped"));
  }
}
