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
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The link to a peer: a relay that counts what the peer sends, and can narrow or corrupt it. */
final class PeerLink implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicLong received = new AtomicLong();
  private final ByteArrayOutputStream asked = new ByteArrayOutputStream();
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
    return received.get();
  }

  /** All that has been sent to the peer. */
  String asked() {
    return asked.toString(ISO_8859_1);
  }

  void narrowTo(long rate) {
    bitsPerSecond = rate;
  }

  /** Flips a bit in the next large packet. */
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

  /** No answer of a node has a dollar sign in it. */
  private void down(DataInputStream in, DataOutputStream out)
      throws IOException, InterruptedException {
    while (true) {
      int next = in.readUnsignedByte();
      received.incrementAndGet();
      out.write(next);
      if (next == '$') {
        out.write(in.read());
        byte[] packet = in.readNBytes(in.readUnsignedShort());
        if (packet.length > 8000 && toCorrupt.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
          packet[5000] ^= 1;
        }
        TimeUnit.MICROSECONDS.sleep(8_000_000L * packet.length / bitsPerSecond);
        received.addAndGet(3 + packet.length);
        out.writeShort(packet.length);
        out.write(packet);
        out.flush();
      } else if (in.available() == 0) {
        out.flush();
      }
    }
  }
}
