package org.lamina.web.front;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.logging.Logger;
import org.glassfish.grizzly.EmptyCompletionHandler;
import org.glassfish.grizzly.WriteResult;
import org.glassfish.grizzly.filterchain.FilterChainContext;
import org.glassfish.grizzly.http.HttpContent;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.http.HttpResponsePacket;
import org.glassfish.grizzly.http.HttpServerFilter;
import org.glassfish.grizzly.http.Protocol;
import org.glassfish.grizzly.http.server.Request;
import org.glassfish.grizzly.memory.ByteBufferWrapper;
import org.glassfish.grizzly.nio.NIOConnection;

/**
 * Payara's connection beneath a request. The Servlet API would copy every byte through the heap,
 * start a thread for each callback, and end a broken chunked body as if it were whole.
 */
final class GrizzlySocket implements ViewerSocket {
  private static final Logger LOG = Logger.getLogger(GrizzlySocket.class.getName());

  /** What is encrypted stays on the heap until the viewer has taken it. */
  private static final int TLS_WRITE_BYTES = 32_768;

  private final FilterChainContext filters;
  private final HttpResponsePacket packet;
  private final NIOConnection connection;
  private final Protocol protocol;
  private final boolean secure;
  private boolean droppedInput;

  GrizzlySocket(FilterChainContext filters, HttpRequestPacket request) {
    this.filters = filters;
    packet = request.getResponse();
    connection = (NIOConnection) filters.getConnection();
    protocol = request.getProtocol();
    secure = request.isSecure();
  }

  /** By reflection, since the servlet container's own classes are in no published library. */
  static Request beneath(ServletRequest request) {
    ServletRequest facade = request;
    while (facade instanceof ServletRequestWrapper wrapper) {
      facade = wrapper.getRequest();
    }
    try {
      Object inner = facade.getClass().getMethod("getUnwrappedCoyoteRequest").invoke(facade);
      return (Request) inner.getClass().getMethod("getCoyoteRequest").invoke(inner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("serving viewers needs Payara's connector", e);
    }
  }

  @Override
  public void setHead(int status, List<Map.Entry<String, String>> fields) {
    packet.setStatus(status);
    for (Map.Entry<String, String> field : fields) {
      // The route has a policy already, and a browser would enforce both.
      if (field.getKey().equals("Content-Security-Policy")) {
        packet.setHeader(field.getKey(), field.getValue());
      } else {
        packet.addHeader(field.getKey(), field.getValue());
      }
    }
  }

  @Override
  public CompletableFuture<Void> write(ByteBuffer piece) {
    var written = new Written();
    if (piece.hasRemaining()) {
      ByteBuffer part = piece.slice(piece.position(), Math.min(piece.remaining(), mostAtOnce()));
      piece.position(piece.position() + part.remaining());
      filters.write(HttpContent.create(packet, false, new ByteBufferWrapper(part)), written, false);
    } else {
      filters.write(packet, written, false);
    }
    return written.future;
  }

  /** Grizzly sends only so much of a buffer that has a head in front before it changes threads. */
  private int mostAtOnce() {
    if (secure) {
      return TLS_WRITE_BYTES;
    }
    return packet.isCommitted() && !packet.isChunked()
        ? Integer.MAX_VALUE
        : connection.getWriteBufferSize();
  }

  @Override
  public int unsentBytes() {
    return connection.getAsyncWriteQueue().spaceInBytes();
  }

  /**
   * Grizzly reads nothing while a response is due, so only a read of the socket shows its end. A
   * pipelined request that is read here is lost, and its client repeats it (RFC 9112, 9.3.2).
   */
  @Override
  public boolean hasLeft() {
    if (!connection.isOpen() || protocol == Protocol.HTTP_2_0) {
      return !connection.isOpen();
    }
    try {
      int count = channel().read(ByteBuffer.allocate(4096));
      droppedInput |= count > 0;
      return count < 0;
    } catch (IOException reset) {
      return true;
    }
  }

  /** An HTTP/1.0 client would take an orderly close for the body's end, and gets a reset. */
  @Override
  public void breakOff() {
    if (protocol == Protocol.HTTP_1_0) {
      try (SocketChannel socket = channel()) {
        socket.setOption(StandardSocketOptions.SO_LINGER, 0);
      } catch (IOException e) {
        LOG.fine(() -> "The viewer has left already: " + e);
      }
    }
    connection.terminateSilently();
  }

  /** Keeps a servlet's request open, with no thread, until its response has been sent. */
  void endAfter(CompletableFuture<Void> sent, ServletRequest request) {
    if (!sent.isDone()) {
      AsyncContext async = request.startAsync();
      async.setTimeout(0);
      var unused = sent.thenRun(() -> end(() -> complete(async)));
    }
  }

  private static void complete(AsyncContext async) {
    try {
      async.complete();
    } catch (IllegalStateException e) {
      LOG.fine(() -> "The server has ended the request already: " + e);
    }
  }

  /**
   * Has one of the server's threads end the response, since that thread goes on to the connection's
   * next request, which may wait.
   */
  private void end(Runnable completion) {
    closeIfInputWasDropped();
    try {
      connection.getTransport().getWorkerThreadPool().execute(completion);
    } catch (RejectedExecutionException full) {
      breakOff();
      completion.run();
    }
  }

  /** Ends a response that the servlet container has not seen, as the container would. */
  void finish() {
    if (!connection.isOpen()) {
      return;
    }
    if (packet.isChunked()) {
      filters.write(HttpContent.create(packet, true), false);
    }
    closeIfInputWasDropped();
    filters.notifyDownstream(HttpServerFilter.RESPONSE_COMPLETE_EVENT);
  }

  private void closeIfInputWasDropped() {
    if (droppedInput) {
      packet.getProcessingState().setKeepAlive(false);
    }
  }

  private SocketChannel channel() {
    return (SocketChannel) connection.getChannel();
  }

  @SuppressWarnings("rawtypes") // Grizzly's signature.
  private static final class Written extends EmptyCompletionHandler<WriteResult> {
    private final CompletableFuture<Void> future = new CompletableFuture<>();

    @Override
    public void completed(WriteResult result) {
      future.complete(null);
    }

    @Override
    public void failed(Throwable cause) {
      future.completeExceptionally(cause);
    }

    @Override
    public void cancelled() {
      failed(new CancellationException());
    }
  }
}
