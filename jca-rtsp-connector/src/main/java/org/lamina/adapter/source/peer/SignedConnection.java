package org.lamina.adapter.source.peer;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.peer.ConnectionKey;
import org.lamina.adapter.peer.PeerGreeting;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/**
 * One connection that this node has dialled: the handshake, and signed requests with their answers.
 */
final class SignedConnection extends ChannelInboundHandlerAdapter {
  /** With nothing heard for so long after a request, the peer is gone. */
  private static final long SILENCE_NANOS = SECONDS.toNanos(10);

  private final Channel channel;
  private final Consumer<String> whenClosed;
  private final Map<Long, CompletableFuture<Response>> unanswered = new HashMap<>();
  private @Nullable ConnectionKey key;
  private String fingerprint = "";
  private long sequence;
  private long heardAt = System.nanoTime();
  private @Nullable String cause;

  /**
   * @param whenClosed told the cause, once
   */
  SignedConnection(Channel channel, Consumer<String> whenClosed) {
    this.channel = channel;
    this.whenClosed = whenClosed;
  }

  /** Completes with the other node's name for itself, once each has proved the secret. */
  CompletableFuture<String> greet(String node, String secret) {
    PeerGreeting own = PeerGreeting.from(node);
    return Async.now(() -> PeerTls.fingerprint(channel))
        .thenCompose(
            shown -> {
              fingerprint = shown;
              return ask(PeerMethod.HELLO, own.format());
            })
        .thenCompose(answer -> Async.now(() -> greeting(answer, own)))
        .thenCompose(
            theirs -> {
              key = new ConnectionKey(secret, own, theirs, fingerprint);
              return ask(PeerMethod.PROOF, "").thenApply(proved -> theirs.node());
            });
  }

  /** Of the other node's certificate. */
  String fingerprint() {
    return fingerprint;
  }

  ConnectionKey key() {
    return requireNonNull(key);
  }

  /** Fails when the connection closes. */
  CompletableFuture<Response> ask(PeerMethod kind, String body) {
    if (cause != null) {
      return CompletableFuture.failedFuture(Refusal.sourceFailed(cause));
    }
    if (unanswered.isEmpty()) {
      heard();
    }
    CompletableFuture<Response> answer = new CompletableFuture<>();
    unanswered.put(++sequence, answer);
    Channels.send(
        channel,
        kind.request(
                sequence, body, key == null ? new Headers() : key.onRequest(sequence, kind, body))
            .encode());
    return answer;
  }

  void heard() {
    heardAt = System.nanoTime();
  }

  void closeIfSilent() {
    if (!unanswered.isEmpty() && System.nanoTime() - heardAt > SILENCE_NANOS) {
      close("it has not answered for " + NANOSECONDS.toSeconds(SILENCE_NANOS) + " s");
    }
  }

  void close(String why) {
    if (cause == null) {
      cause = why;
      Channels.close(channel);
      whenClosed.accept(why);
      List.copyOf(unanswered.values())
          .forEach(answer -> answer.completeExceptionally(Refusal.sourceFailed(why)));
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    heard();
    if (!(message instanceof Response response)) {
      close("it does not speak the peer protocol");
      return;
    }
    String cseq = response.headers().first("CSeq").orElse("");
    long number = cseq.matches("\\d{1,18}") ? Long.parseLong(cseq) : 0;
    CompletableFuture<Response> answer = unanswered.get(number);
    if (answer != null
        && (key == null
            || ConnectionKey.agree(
                key.onAnswer(number, response.status(), response.body()), response.headers()))) {
      unanswered.remove(number);
      answer.complete(response);
    } else if (response.status() == 403) {
      close("it refuses the secret: register this node there with the same one");
    } else {
      close(response.succeeded() ? "its answer is not signed with the secret" : refusal(response));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    close("it closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (failure.getCause() instanceof SSLException) {
      close("its data was corrupted on the way");
    } else {
      close(
          failure instanceof IOException
              ? "the connection broke"
              : Async.refusal(failure).getMessage());
    }
  }

  private static PeerGreeting greeting(Response answer, PeerGreeting own) throws Refusal {
    if (!answer.headers().first("Server").orElse("").startsWith("Lamina")) {
      throw Refusal.sourceFailed("it is no Lamina node");
    }
    if (!answer.succeeded()) {
      throw Refusal.sourceFailed(refusal(answer));
    }
    try {
      PeerGreeting theirs = PeerGreeting.parse(answer.body());
      if (theirs.node().equals(own.node())) {
        throw Refusal.sourceFailed("it is this node itself");
      }
      return theirs;
    } catch (IllegalArgumentException malformed) {
      throw Refusal.sourceFailed(String.valueOf(malformed.getMessage()));
    }
  }

  private static String refusal(Response answer) {
    return ("it answers " + answer.statusText() + " " + answer.body()).strip();
  }
}
