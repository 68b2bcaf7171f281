package org.lamina.adapter.source.rtsp.client;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.OriginDecoder;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/** Requests and their answers on one connection to an origin, signed where the origin asks. */
final class OriginConnection extends ChannelInboundHandlerAdapter {
  private static final int ANSWER_SECONDS = 10;

  /** What happens on the connection besides answers. */
  interface Listener {
    /** A decoder that hands the interleaved packets to their tracks. */
    OriginDecoder newDecoder();

    /** The origin says that the media has ended. */
    void announced();

    /** The media packets that have come so far. */
    long packets();

    void closed(Channel connection, Refusal cause);
  }

  private final Channel channel;
  private final Upstream.@Nullable Credentials credentials;
  private final SessionMeter meter;
  private final Listener listener;
  private final String clientNonce = UUID.randomUUID().toString().replace("-", "");
  private final TreeMap<Integer, CompletableFuture<Response>> unanswered = new TreeMap<>();
  private @Nullable AuthChallenge challenge;
  private final BareAnnounce bareAnnounce;
  private int signed;
  private int sequence;
  private Refusal closeCause = Refusal.sourceFailed("the origin closed the connection");

  OriginConnection(
      Channel channel,
      Upstream.@Nullable Credentials credentials,
      SessionMeter meter,
      Listener listener) {
    this.meter = meter;
    this.channel = channel;
    this.credentials = credentials;
    this.listener = listener;
    bareAnnounce = new BareAnnounce(channel, listener::packets, listener::announced);
  }

  /** What requests are signed by; null until the origin has asked for a login. */
  @Nullable AuthChallenge challenge() {
    return challenge;
  }

  /** Signs as an earlier connection to the same server did. */
  void signAs(OriginConnection earlier) {
    challenge = earlier.challenge;
    signed = earlier.signed;
  }

  boolean isEncrypted() {
    return channel.pipeline().get(SslHandler.class) != null;
  }

  Channel channel() {
    return channel;
  }

  /** Completes with the answer, whatever its status. After a 401 it signs and asks once more. */
  CompletableFuture<Response> ask(String method, String url, Headers headers) {
    return send(method, url, headers)
        .thenCompose(
            answer ->
                accepts(answer)
                    ? send(method, url, headers)
                    : CompletableFuture.completedFuture(answer));
  }

  private boolean accepts(Response answer) {
    Optional<AuthChallenge> offered =
        AuthChallenge.strongest(answer.headers().all("WWW-Authenticate"));
    if (answer.status() != 401 || credentials == null || offered.isEmpty()) {
      return false;
    }
    challenge = offered.get();
    signed = 0;
    return true;
  }

  private CompletableFuture<Response> send(String method, String url, Headers extra) {
    if (!channel.isActive()) {
      return CompletableFuture.failedFuture(closeCause);
    }
    int number = ++sequence;
    Headers headers =
        new Headers().add("CSeq", number).add("User-Agent", Viewer.NODE).addAll(extra);
    if (challenge != null && credentials != null) {
      headers.add(
          "Authorization", challenge.answer(credentials, method, url, ++signed, clientNonce));
    }
    CompletableFuture<Response> answer = new CompletableFuture<>();
    long sent = System.nanoTime();
    unanswered.put(number, answer);
    Channels.send(channel, new Request(method, url, headers).encode());
    Async.later(
        channel.eventLoop(),
        ANSWER_SECONDS * 1000L,
        () -> {
          if (unanswered.remove(number, answer)) {
            answer.completeExceptionally(
                new Refusal(
                    Refusal.Kind.SOURCE_TIMED_OUT,
                    "the origin did not answer " + method + " within " + ANSWER_SECONDS + " s"));
          }
        });
    return answer.thenApply(
        response -> {
          meter.answered(method, System.nanoTime() - sent);
          return response;
        });
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof Response response) {
      answered(response);
    } else if (message instanceof Request request) {
      asked(request);
    } else if (message instanceof Refusal malformed) {
      fail("the origin sent something unreadable: " + malformed.getMessage());
    }
  }

  /** Some origins repeat an old CSeq; such an answer belongs to the oldest request. */
  private void answered(Response response) {
    String cseq = response.headers().first("CSeq").orElse("");
    CompletableFuture<Response> answer =
        cseq.matches("\\d{1,9}") ? unanswered.remove(Integer.valueOf(cseq)) : null;
    if (answer == null && !unanswered.isEmpty()) {
      answer = unanswered.pollFirstEntry().getValue();
    }
    if (answer != null) {
      answer.complete(response);
    }
  }

  private void asked(Request request) {
    boolean known =
        Set.of("ANNOUNCE", "OPTIONS", "GET_PARAMETER", "SET_PARAMETER", "PLAY_NOTIFY")
            .contains(request.method());
    Channels.send(channel, Response.of(known ? 200 : 501).encode(request.headers().first("CSeq")));
    OriginNotice notice = OriginNotice.of(request);
    if (notice == OriginNotice.END) {
      listener.announced();
    } else if (notice == OriginNotice.BARE) {
      bareAnnounce.heard();
    } else if (notice == OriginNotice.FAILURE) {
      fail("the origin ended the session with the notice " + OriginNotice.text(request).orElse(""));
    } else if (request.method().equals("REDIRECT") || request.method().equals("TEARDOWN")) {
      fail("the origin ended the session with " + request.method());
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    while (!unanswered.isEmpty()) {
      unanswered.pollFirstEntry().getValue().completeExceptionally(closeCause);
    }
    bareAnnounce.settle();
    listener.closed(channel, closeCause);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Throwable inner = cause.getCause() instanceof SSLException tls ? tls : cause;
    fail(
        "the connection to the origin failed: "
            + (inner instanceof IOException ? inner : Async.refusal(inner)).getMessage());
  }

  private void fail(String cause) {
    closeCause = Refusal.sourceFailed(cause);
    Channels.close(channel);
  }
}
