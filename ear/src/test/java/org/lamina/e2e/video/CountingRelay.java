package org.lamina.e2e.video;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Passes TCP connections on to a loopback port, and counts all that the server sends. */
final class CountingRelay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicLong bytes = new AtomicLong();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  CountingRelay(int port) throws IOException {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket client = listener.accept();
              Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
              sockets.addAll(List.of(client, server));
              threads.execute(() -> carry(client, server, new AtomicLong()));
              threads.execute(() -> carry(server, client, bytes));
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  long bytes() {
    return bytes.get();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdown();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private static void carry(Socket from, Socket to, AtomicLong count) {
    byte[] buffer = new byte[16 << 10];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length; (length = from.getInputStream().read(buffer)) > 0; ) {
        count.addAndGet(length);
        to.getOutputStream().write(buffer, 0, length);
      }
    } catch (IOException hungUp) {
      // Either side has ended the connection.
    }
  }
}
