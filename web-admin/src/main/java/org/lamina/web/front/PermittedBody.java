package org.lamina.web.front;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.HttpBody;
import org.lamina.node.webcache.fetch.FutureSteps;

/** A web object's body, which breaks off once its viewer would no longer be let in. */
final class PermittedBody implements HttpBody {
  private final HttpBody body;
  private final AdmittedRequest admitted;
  private volatile boolean closed;

  PermittedBody(HttpBody body, AdmittedRequest admitted) {
    this.body = body;
    this.admitted = admitted;
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    return body.next()
        .whenComplete(
            (piece, failure) -> {
              if (failure != null && !closed) {
                admitted.warn("broke off", FutureSteps.cause(failure));
              }
            })
        .thenCompose(this::permit);
  }

  @Override
  public void close(boolean whole) {
    closed = true;
    body.close(whole);
  }

  private CompletableFuture<Optional<ByteBuffer>> permit(Optional<ByteBuffer> piece) {
    Optional<String> withdrawal = piece.flatMap(bytes -> admitted.permit().withdrawal());
    if (withdrawal.isEmpty()) {
      return completedFuture(piece);
    }
    admitted.warn("was cut off", withdrawal.get());
    return failedFuture(new IOException(withdrawal.get()));
  }
}
