package org.lamina.web.front;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/**
 * Payara's connection beneath a request. The Servlet API has no way to break a response off, and
 * would end a chunked body as if it were whole. By reflection, as these classes are the server's.
 */
final class BlockingSocket {
  private static final Logger LOG = Logger.getLogger(BlockingSocket.class.getName());

  /** By default each slow viewer could have several megabytes of the heap queued. */
  private static final int QUEUE_BYTES = 65_536;

  private static final Duration WRITE_TIMEOUT = Duration.ofMinutes(5);

  private final Object connection;
  private final boolean chunked;

  BlockingSocket(ServletRequest request) {
    ServletRequest inner = request;
    while (inner instanceof ServletRequestWrapper wrapper) {
      inner = wrapper.getRequest();
    }
    chunked = !request.getProtocol().equals("HTTP/1.0");
    try {
      connection =
          follow(
              inner,
              "getUnwrappedCoyoteRequest",
              "getCoyoteRequest",
              "getContext",
              "getConnection");
      Class<?> type = connection.getClass();
      type.getMethod("setMaxAsyncWriteQueueSize", int.class).invoke(connection, QUEUE_BYTES);
      type.getMethod("setWriteTimeout", long.class, TimeUnit.class)
          .invoke(connection, WRITE_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("web objects need Payara's connector", e);
    }
  }

  /**
   * Closes it in mid-response. An HTTP/1.0 client would take that for the end, and gets a reset.
   */
  void breakOff() {
    try {
      if (!chunked && follow(connection, "getChannel") instanceof SocketChannel socket) {
        reset(socket);
      }
      follow(connection, "terminateSilently");
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("web objects need Payara's connector", e);
    }
  }

  private static void reset(SocketChannel socket) {
    try (socket) {
      socket.setOption(StandardSocketOptions.SO_LINGER, 0);
    } catch (IOException e) {
      LOG.fine(() -> "The viewer has left already: " + e);
    }
  }

  private static Object follow(Object start, String... methods)
      throws ReflectiveOperationException {
    Object reached = start;
    for (String method : methods) {
      reached = reached.getClass().getMethod(method).invoke(reached);
    }
    return reached;
  }
}
