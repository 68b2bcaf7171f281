package org.lamina.rtsp.origin;

import io.netty.channel.Channel;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Response;
import org.lamina.rtsp.runtime.Async;

/**
 * Asks an origin for a description as players do, with OPTIONS first: some servers refuse a
 * DESCRIBE that comes without. Whatever else OPTIONS meets with, DESCRIBE follows, on a new
 * connection if the origin has hung up.
 */
final class Handshake {
  /** An OPTIONS that takes longer may never be answered. */
  private static final int OPTIONS_MILLIS = 1000;

  /** The session that it opens. */
  interface Steps {
    /** Completes when there is a new connection, which signs as the one before did. */
    CompletableFuture<OriginConnection> connect();

    CompletableFuture<Response> ask(String method, Headers headers);
  }

  private final Steps session;
  private final KeepAlive keepAlive;
  private final URI server;
  private final Set<URI> withoutOptions;
  private boolean sendsOptions;
  private boolean optionsAnswered;

  /**
   * @param withoutOptions the servers that have ignored OPTIONS or hung up on it, and described a
   *     title all the same. It is kept up to date, so that only one session waits for each
   */
  Handshake(Steps session, KeepAlive keepAlive, URI server, Set<URI> withoutOptions) {
    this.session = session;
    this.keepAlive = keepAlive;
    this.server = server;
    this.withoutOptions = withoutOptions;
    sendsOptions = !withoutOptions.contains(server);
  }

  /** Completes with the answer to DESCRIBE, whatever its status, or with a redirection. */
  CompletableFuture<Response> run() {
    return attempt()
        .whenComplete(
            (answer, failure) -> {
              if (failure == null && answer.succeeded() && !optionsAnswered) {
                withoutOptions.add(server);
              } else {
                withoutOptions.remove(server);
              }
            });
  }

  private CompletableFuture<Response> attempt() {
    return session
        .connect()
        .thenCompose(
            connection -> {
              boolean signed = connection.challenge() != null;
              return options(connection.channel())
                  .thenCompose(this::describe)
                  .exceptionallyCompose(failure -> again(connection, signed, failure));
            });
  }

  /** Completes with null if there is no answer in time. */
  private CompletableFuture<@Nullable Response> options(Channel channel) {
    CompletableFuture<@Nullable Response> settled = new CompletableFuture<>();
    optionsAnswered = false;
    if (!sendsOptions) {
      settled.complete(null);
      return settled;
    }
    Async.later(channel.eventLoop(), OPTIONS_MILLIS, () -> settled.complete(null));
    Async.then(
        session.ask("OPTIONS", new Headers()),
        Runnable::run,
        answer -> {
          optionsAnswered = true;
          keepAlive.offered(answer.headers().all("Public"));
          settled.complete(answer);
        },
        settled::completeExceptionally);
    return settled;
  }

  private CompletableFuture<Response> describe(@Nullable Response options) {
    return options != null
            && options.status() / 100 == 3
            && options.headers().first("Location").isPresent()
        ? CompletableFuture.completedFuture(options)
        : session.ask("DESCRIBE", new Headers().add("Accept", "application/sdp"));
  }

  /** Some origins hang up after a 401, and others on OPTIONS. Each is worth one more connection. */
  private CompletableFuture<Response> again(
      OriginConnection connection, boolean signed, Throwable failure) {
    if (connection.channel().isActive()) {
      return CompletableFuture.failedFuture(failure);
    }
    boolean challenged = !signed && connection.challenge() != null;
    if (!challenged && !sendsOptions) {
      return CompletableFuture.failedFuture(failure);
    }
    sendsOptions &= challenged;
    return attempt();
  }
}
