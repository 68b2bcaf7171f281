package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The link to a peer: a relay that records both directions, and can narrow or corrupt it. */
final class PeerLink implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final ByteArrayOutputStream asked = new ByteArrayOutputStream();
  private final ByteArrayOutputStream answered = new ByteArrayOutputStream();
  private final AtomicInteger toCorrupt = new AtomicInteger();
  private volatile long bitsPerSecond = Long.MAX_VALUE;

  PeerLink(int peerPort) throws IOException {
    threads.execute(() -> accept(peerPort));
  }

  String url() {
    return "rtsp://127.0.0.1:" + listener.getLocalPort();
  }

  /** All bytes that have come from the peer. */
  long received() {
    return answered.size();
  }

  /** All that has crossed in either direction, a character for each byte. */
  String capture() {
    return asked.toString(ISO_8859_1) + answered.toString(ISO_8859_1);
  }

  void narrowTo(long rate) {
    bitsPerSecond = rate;
  }

  /** Flips a bit in the next large TLS record. */
  void corruptOnce() {
    toCorrupt.incrementAndGet();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdownNow();
  }

  private void accept(int peerPort) {
    while (!listener.isClosed()) {
      try {
        Socket taker = listener.accept();
        Socket giver = new Socket();
        sockets.addAll(List.of(taker, giver));
        threads.execute(() -> relay(taker, giver, peerPort));
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void relay(Socket taker, Socket giver, int peerPort) {
    try (taker;
        giver) {
      giver.setReceiveBufferSize(16 << 10);
      giver.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), peerPort));
      giver.setTcpNoDelay(true);
      taker.setTcpNoDelay(true);
      threads.execute(() -> up(taker, giver));
      down(
          new DataInputStream(new BufferedInputStream(giver.getInputStream())),
          new DataOutputStream(new BufferedOutputStream(taker.getOutputStream())));
    } catch (IOException | InterruptedException ended) {
      sockets.removeAll(List.of(taker, giver));
    }
  }

  private void up(Socket taker, Socket giver) {
    try (taker;
        giver) {
      byte[] bytes = new byte[4096];
      for (int length; (length = taker.getInputStream().read(bytes)) > 0; ) {
        asked.write(bytes, 0, length);
        giver.getOutputStream().write(bytes, 0, length);
      }
    } catch (IOException ended) {
      sockets.remove(taker);
    }
  }

  /** Goes record by record: a type, a version and a length (RFC 8446, 5.1). */
  private void down(DataInputStream in, DataOutputStream out)
      throws IOException, InterruptedException {
    while (true) {
      byte[] head = new byte[5];
      in.readFully(head);
      answered.writeBytes(head);
      byte[] body = in.readNBytes(ByteBuffer.wrap(head).getChar(3));
      answered.writeBytes(body);
      if (body.length > 8000 && toCorrupt.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
        body[5000] ^= 1;
      }
      TimeUnit.MICROSECONDS.sleep(8_000_000L * body.length / bitsPerSecond);
      out.write(head);
      out.write(body);
      out.flush();
    }
  }
}
