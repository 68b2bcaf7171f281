package org.lamina.node.webcache.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.apache.hc.client5.http.async.AsyncExecRuntime;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.http.EntityDetails;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.nio.AsyncResponseConsumer;
import org.apache.hc.core5.http.nio.CapacityChannel;
import org.apache.hc.core5.http.nio.support.BasicRequestProducer;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/**
 * One exchange with an origin. The HTTP client's thread only buffers here, and reads no more than a
 * window ahead of {@link #next}. Futures complete on the workers.
 */
final class ResponseReceiver implements AsyncResponseConsumer<Void>, ArrivingBody {
  /** Counts only while bytes are awaited: the client's own timeout would count a pause too. */
  private static final int SILENCE_SECONDS = 30;

  private final Executor workers;
  private final CompletableFuture<HttpResponse> head = new CompletableFuture<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private volatile @Nullable Future<Void> running;
  private volatile @Nullable AsyncExecRuntime connection;
  private volatile @Nullable FutureCallback<Void> result;

  // Guarded by this.
  private ByteBuffer arrived = ByteBuffer.allocate(0);
  private CompletableFuture<Void> news = new CompletableFuture<>();
  private @Nullable CapacityChannel stopped;
  private int takenOfWindow;
  private boolean complete;
  private @Nullable IOException failure;

  ResponseReceiver(Executor workers) {
    this.workers = workers;
  }

  /** The exchange that the client is carrying out in a context. */
  static ResponseReceiver of(HttpContext context) {
    return (ResponseReceiver) context.getAttribute(ResponseReceiver.class.getName());
  }

  /** Sends the request, and completes with the response's head. */
  CompletableFuture<HttpResponse> send(
      CloseableHttpAsyncClient client, HttpRequest request, HttpClientContext context) {
    context.setAttribute(ResponseReceiver.class.getName(), this);
    running =
        client.execute(new BasicRequestProducer(request, null), this, context, new Failures());
    return inTime(head);
  }

  /** Lets {@link #close} reach the connection, which cancelling does not at every stage. */
  void runsOn(AsyncExecRuntime runtime) {
    connection = runtime;
  }

  boolean awaitsHead() {
    return !head.isDone();
  }

  CompletableFuture<Void> closed() {
    return closed;
  }

  /** The same outcome on a worker, or a timeout. */
  <T> CompletableFuture<T> inTime(CompletableFuture<T> awaited) {
    return FutureSteps.recover(
        awaited
            .copy()
            .orTimeout(SILENCE_SECONDS, SECONDS)
            .whenCompleteAsync((value, cause) -> {}, workers),
        TimeoutException.class,
        late -> failedFuture(new SocketTimeoutException("silent for " + SILENCE_SECONDS + " s")));
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    CompletableFuture<Void> awaited;
    synchronized (this) {
      news = new CompletableFuture<>();
      awaited =
          arrived.position() > 0 || complete || failure != null ? completedFuture(null) : news;
    }
    return inTime(awaited).thenCompose(ready -> take());
  }

  /** A connection whose response is complete has gone back to the pool. */
  @Override
  public void close() {
    if (end(new IOException("the transfer was given up"))) {
      Optional.ofNullable(running).ifPresent(exchange -> exchange.cancel(true));
      Optional.ofNullable(connection).ifPresent(AsyncExecRuntime::discardEndpoint);
    }
    closed.complete(null);
  }

  @Override
  public void consumeResponse(
      HttpResponse response,
      @Nullable EntityDetails entity,
      HttpContext context,
      FutureCallback<Void> callback) {
    result = callback;
    if (entity == null) {
      streamEnd(List.of());
    }
    head.complete(response);
  }

  @Override
  public void informationResponse(HttpResponse response, HttpContext context) {}

  @Override
  public void consume(ByteBuffer bytes) throws IOException {
    CompletableFuture<Void> awaited;
    synchronized (this) {
      if (failure != null) {
        throw new IOException("the transfer was given up");
      }
      if (!bytes.hasRemaining()) {
        return;
      }
      if (arrived.remaining() < bytes.remaining()) {
        int size = Math.max(2 * arrived.capacity(), arrived.position() + bytes.remaining());
        arrived = ByteBuffer.allocate(size).put(arrived.flip());
      }
      arrived.put(bytes);
      awaited = news;
    }
    awaited.complete(null);
  }

  /** The client has read a whole window, and reads on once it is given more. */
  @Override
  public void updateCapacity(CapacityChannel channel) throws IOException {
    synchronized (this) {
      stopped = channel;
    }
    reopenWindow();
  }

  @Override
  public void streamEnd(@Nullable List<? extends Header> trailers) {
    end(null);
    Objects.requireNonNull(result).completed(null);
  }

  @Override
  public void failed(Exception cause) {
    end(
        cause instanceof IOException broken
            ? broken
            : (IOException) new ProtocolException(cause.getMessage()).initCause(cause));
  }

  @Override
  public void releaseResources() {}

  /** What has arrived is handed on before a failure that followed it. */
  private CompletableFuture<Optional<ByteBuffer>> take() {
    ByteBuffer piece;
    synchronized (this) {
      if (arrived.position() == 0) {
        return failure == null ? completedFuture(Optional.empty()) : failedFuture(failure);
      }
      piece = arrived.flip();
      arrived = ByteBuffer.allocate(0);
      takenOfWindow += piece.remaining();
    }
    try {
      reopenWindow();
    } catch (IOException e) {
      failed(e);
    }
    return completedFuture(Optional.of(piece));
  }

  private void reopenWindow() throws IOException {
    CapacityChannel channel;
    int bytes;
    synchronized (this) {
      if (stopped == null || arrived.position() > 0 || complete || failure != null) {
        return;
      }
      channel = stopped;
      bytes = takenOfWindow;
      stopped = null;
      takenOfWindow = 0;
    }
    channel.update(bytes);
  }

  /** Tells whether the exchange was still under way. */
  private boolean end(@Nullable IOException cause) {
    CompletableFuture<Void> awaited;
    synchronized (this) {
      if (complete || failure != null) {
        return false;
      }
      complete = cause == null;
      failure = cause;
      awaited = news;
    }
    if (cause != null) {
      head.completeExceptionally(cause);
    }
    awaited.complete(null);
    return true;
  }

  /** The client reports a failure to connect only here. */
  private final class Failures implements FutureCallback<Void> {
    @Override
    public void completed(Void nothing) {}

    @Override
    public void failed(Exception cause) {
      ResponseReceiver.this.failed(cause);
    }

    @Override
    public void cancelled() {
      failed(new InterruptedIOException("the node is stopping"));
    }
  }
}
