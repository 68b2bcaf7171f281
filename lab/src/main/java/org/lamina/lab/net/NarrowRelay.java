package org.lamina.lab.net;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A TCP relay on loopback whose connections share one rate from the server. It needs no root. */
public final class NarrowRelay implements Closeable {
  private static final int PIECE_BYTES = 4096;

  /** A thread that wakes late may make up for so much, or the link would be slower than stated. */
  private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final InetSocketAddress serverAddress;
  private double bitsPerSecond = Double.POSITIVE_INFINITY;
  private long freeNanos = System.nanoTime();

  public NarrowRelay(InetSocketAddress serverAddress) throws IOException {
    this.serverAddress = serverAddress;
    threads.execute(this::accept);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public synchronized void limit(double bitsPerSecond) {
    this.bitsPerSecond = bitsPerSecond;
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket();
        // A small window lets the server feel the link.
        server.setReceiveBufferSize(8 * PIECE_BYTES);
        server.connect(serverAddress);
        threads.execute(() -> carry(client, server, false));
        threads.execute(() -> carry(server, client, true));
      }
    } catch (IOException closed) {
      threads.shutdownNow();
    }
  }

  private void carry(Socket from, Socket to, boolean limited) {
    byte[] piece = new byte[PIECE_BYTES];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length; (length = from.getInputStream().read(piece)) > 0; ) {
        if (limited) {
          TimeUnit.NANOSECONDS.sleep(reserve(length));
        }
        to.getOutputStream().write(piece, 0, length);
      }
    } catch (IOException | InterruptedException hungUp) {
      // Closing both sockets passes that on.
    }
  }

  /** The nanoseconds until so many more bytes have crossed the link. */
  private synchronized long reserve(int bytes) {
    long now = System.nanoTime();
    freeNanos = Math.max(freeNanos, now - SLACK_NANOS) + (long) (8e9 * bytes / bitsPerSecond);
    return freeNanos - now;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
