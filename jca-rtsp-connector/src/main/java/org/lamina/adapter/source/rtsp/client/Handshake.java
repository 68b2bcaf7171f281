package org.lamina.adapter.source.rtsp.client;

import io.netty.channel.Channel;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.runtime.Async;

/**
 * Asks an origin for a description as players do, with OPTIONS first: some servers refuse a
 * DESCRIBE that comes without. Whatever else OPTIONS meets with, DESCRIBE follows, on a new
 * connection if the origin has hung up.
 */
final class Handshake {
  /** An OPTIONS that takes longer may never be answered. */
  private static final int OPTIONS_MILLIS = 1000;

  private final SessionRequests requests;
  private final OriginConnection.Listener events;
  private final String url;
  private final KeepAlive keepAlive;
  private final URI server;
  private final Set<URI> withoutOptions;
  private boolean sendsOptions;
  private boolean optionsAnswered;

  /**
   * @param withoutOptions the servers that have ignored OPTIONS or hung up on it, and described a
   *     title all the same. It is kept up to date, so that only one session waits for each
   */
  Handshake(
      SessionRequests requests,
      OriginConnection.Listener events,
      TitleLocator locator,
      KeepAlive keepAlive,
      Set<URI> withoutOptions) {
    this.requests = requests;
    this.events = events;
    this.keepAlive = keepAlive;
    this.withoutOptions = withoutOptions;
    server = locator.upstream().url();
    url = locator.url();
    sendsOptions = !withoutOptions.contains(server);
  }

  /**
   * Completes with the answer to DESCRIBE, whatever its status, or with one to OPTIONS that stands
   * for it.
   */
  CompletableFuture<Response> run() {
    boolean tried = sendsOptions;
    return attempt()
        .whenComplete(
            (answer, failure) -> {
              if (failure != null || !answer.succeeded() || optionsAnswered) {
                withoutOptions.remove(server);
              } else if (tried) {
                withoutOptions.add(server);
              }
            });
  }

  private CompletableFuture<Response> attempt() {
    return requests
        .connect(events)
        .thenCompose(
            connection -> {
              boolean signed = connection.challenge() != null;
              return options(connection.channel())
                  .thenCompose(options -> describe(connection, options))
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
        requests.attempt("OPTIONS", url, new Headers()),
        Runnable::run,
        answer -> {
          optionsAnswered = true;
          keepAlive.offered(answer.headers().all("Public"));
          settled.complete(answer);
        },
        settled::completeExceptionally);
    return settled;
  }

  /**
   * A login that OPTIONS has failed is not tried again, since devices lock an account after a few.
   */
  private CompletableFuture<Response> describe(
      OriginConnection connection, @Nullable Response options) {
    if (options != null && options.status() == 401 && connection.challenge() != null) {
      return CompletableFuture.completedFuture(options);
    }
    return requests
        .attempt("DESCRIBE", url, new Headers().add("Accept", "application/sdp"))
        .thenApply(
            answer ->
                answer.status() >= 400 && options != null && options.status() / 100 == 3
                    ? options
                    : answer);
  }

  /** Some origins hang up after a 401, and others on OPTIONS. Each is worth one more connection. */
  private CompletableFuture<Response> again(
      OriginConnection connection, boolean signed, Throwable failure) {
    boolean challenged = !signed && connection.challenge() != null;
    if (connection.channel().isActive() || (!challenged && !sendsOptions)) {
      return CompletableFuture.failedFuture(failure);
    }
    sendsOptions &= challenged;
    return attempt();
  }
}
