package org.lamina.lab.net;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A TCP relay on loopback that holds all bytes for a time, each way. It needs no netem. */
public final class DelayRelay implements Closeable {
  /** Bytes that wait for their time. An empty buffer stands for the end of the stream. */
  private record Held(long dueNanos, ByteBuffer bytes) {}

  private interface Job {
    void run() throws IOException, InterruptedException;
  }

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final AtomicLong bytesFromServer = new AtomicLong();
  private final AtomicLong bytesFromClients = new AtomicLong();
  private final InetSocketAddress serverAddress;

  private final long delayNanos;

  public DelayRelay(InetSocketAddress serverAddress, Duration oneWay) throws IOException {
    this.serverAddress = serverAddress;
    delayNanos = oneWay.toNanos();
    spawn(this::accept, listener);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public long bytesFromServer() {
    return bytesFromServer.get();
  }

  public long bytesFromClients() {
    return bytesFromClients.get();
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = listener.accept();
      sockets.add(client);
      spawn(() -> connect(client), client);
    }
  }

  private void connect(Socket client) throws IOException, InterruptedException {
    // The round trip of TCP's handshake, which loopback has spared the client.
    TimeUnit.NANOSECONDS.sleep(2 * delayNanos);
    Socket server = new Socket(serverAddress.getAddress(), serverAddress.getPort());
    sockets.add(server);
    carry(client, server, bytesFromClients);
    carry(server, client, bytesFromServer);
  }

  private void carry(Socket from, Socket to, AtomicLong count) throws IOException {
    to.setTcpNoDelay(true);
    BlockingQueue<Held> line = new LinkedBlockingQueue<>();
    spawn(() -> read(from, line, count), from);
    spawn(() -> write(line, to), from);
  }

  private void read(Socket from, BlockingQueue<Held> line, AtomicLong count) throws IOException {
    byte[] buffer = new byte[1 << 16];
    try {
      for (int length; (length = from.getInputStream().read(buffer)) > 0; ) {
        count.addAndGet(length);
        line.add(
            new Held(
                System.nanoTime() + delayNanos, ByteBuffer.wrap(Arrays.copyOf(buffer, length))));
      }
    } finally {
      line.add(new Held(System.nanoTime() + delayNanos, ByteBuffer.allocate(0)));
    }
  }

  private static void write(BlockingQueue<Held> line, Socket to)
      throws IOException, InterruptedException {
    while (true) {
      Held held = line.take();
      TimeUnit.NANOSECONDS.sleep(held.dueNanos() - System.nanoTime());
      if (!held.bytes().hasRemaining()) {
        to.shutdownOutput();
        return;
      }
      to.getOutputStream().write(held.bytes().array());
    }
  }

  /** A job that fails hangs up, as the network would pass on a reset. */
  private void spawn(Job job, Closeable onFailure) {
    threads.execute(
        () -> {
          try {
            job.run();
          } catch (IOException | InterruptedException e) {
            try {
              onFailure.close();
            } catch (IOException closing) {
              throw new UncheckedIOException(closing);
            }
          }
        });
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
