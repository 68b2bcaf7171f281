package org.lamina.e2e.video;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The link to an origin: a relay that counts the media on it, and can lose a packet or go down. */
final class Link implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicLong mediaBytes = new AtomicLong();
  private final AtomicLong wireBytes = new AtomicLong();
  private final AtomicLong packets = new AtomicLong();
  private final AtomicLong videoPackets = new AtomicLong();
  private final AtomicInteger refused = new AtomicInteger();
  private volatile int originPort;
  private volatile long packetToLose = -1;
  private volatile int videoPeriod = Integer.MAX_VALUE;
  private volatile boolean down;
  private volatile boolean stalled;

  Link(int originPort) throws IOException {
    this.originPort = originPort;
    spawn(this::accept);
  }

  String url() {
    return "rtsp://127.0.0.1:" + listener.getLocalPort();
  }

  /** RTP bytes that have come from the origin, interleaved. */
  long mediaBytes() {
    return mediaBytes.get();
  }

  /** All that has been passed on from the origin: RTP, RTCP, their framing, and RTSP. */
  long wireBytes() {
    return wireBytes.get();
  }

  /** How many connections it has turned away while it was down. */
  int refused() {
    return refused.get();
  }

  boolean isIdle() {
    return sockets.isEmpty();
  }

  /** Loses the RTP packet with this number, counted from 1 over all connections. */
  void lose(long packet) {
    packetToLose = packet;
  }

  /** Loses one in so many RTP packets of the first track. */
  void loseEvery(int period) {
    videoPeriod = period;
  }

  void leadTo(StockOrigin other) {
    originPort = other.port();
  }

  /** While it is down, every connection is cut. */
  void setDown(boolean isDown) throws IOException {
    down = isDown;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** While it is stalled, connections stand and all that the origin sends on them vanishes. */
  void setStalled(boolean isStalled) {
    stalled = isStalled;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    setDown(true);
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = listener.accept();
      if (down) {
        client.close();
        refused.incrementAndGet();
        continue;
      }
      Socket origin = new Socket(InetAddress.getLoopbackAddress(), originPort);
      client.setTcpNoDelay(true);
      sockets.add(client);
      spawn(
          () -> {
            try (client;
                origin) {
              client.getInputStream().transferTo(origin.getOutputStream());
            } finally {
              sockets.remove(client);
            }
          });
      spawn(
          () -> {
            try (client;
                origin) {
              relay(
                  new DataInputStream(new BufferedInputStream(origin.getInputStream())),
                  new DataOutputStream(
                      new BufferedOutputStream(counted(client.getOutputStream()))));
            }
          });
    }
  }

  private OutputStream counted(OutputStream socket) {
    return new FilterOutputStream(socket) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        socket.write(bytes, offset, length);
        wireBytes.addAndGet(length);
      }
    };
  }

  /** No answer of this origin has a dollar sign in it. */
  private void relay(DataInputStream in, DataOutputStream out) throws IOException {
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (stalled) {
        in.transferTo(OutputStream.nullOutputStream());
      } else if (next == '$') {
        int channel = in.read();
        byte[] packet = in.readNBytes(in.readUnsignedShort());
        mediaBytes.addAndGet(channel % 2 == 0 ? packet.length : 0);
        boolean lost = channel == 0 && videoPackets.incrementAndGet() % videoPeriod == 0;
        if ((channel % 2 != 0 || packets.incrementAndGet() != packetToLose) && !lost) {
          out.writeShort('$' << 8 | channel);
          out.writeShort(packet.length);
          out.write(packet);
        }
      } else {
        out.write(next);
      }
      if (in.available() == 0) {
        out.flush();
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void spawn(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // Either side has hung up, which ends the relay.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
