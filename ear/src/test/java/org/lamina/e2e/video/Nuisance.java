package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.lamina.e2e.Node;

/** Viewers that stop reading, requests that never end and garbage, beside two sound viewings. */
final class Nuisance {
  private static final String CLIP = "lecture.mp4";
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  /** More than the HTTP port has threads. */
  private static final int HALF_OPEN = 50;

  private final Node node;
  private final Random random = new Random(1);
  private final List<AutoCloseable> held = new ArrayList<>();
  private final CountDownLatch watching = new CountDownLatch(2);

  Nuisance(Node node) {
    this.node = node;
  }

  void story() throws Exception {
    Recording original = StockOrigin.recording(CLIP);
    try (Site site = Site.neverThin(node);
        UdpViewer overUdp = new UdpViewer(site.url(CLIP));
        Player stalled = new Player(site.url(CLIP))) {
      stalled.play("npt=0-");
      for (int i = 0; i < 10; i++) {
        held.add(new Player(site.url(CLIP)).play("npt=0-"));
      }
      for (int i = 0; i < HALF_OPEN; i++) {
        hold(node.rtspPort(), "");
        hold(node.rtspPort(), "DESCRIBE " + site.url(CLIP) + " RTSP/1.0\r\nCSe");
        hold(node.rtspPort(), "SET_PARAMETER * RTSP/1.0\r\nCSeq: 1\r\nContent-Length: 99\r\n\r\na");
        hold(node.rtspPort(), "$\0\177\177a");
        hold(node.httpPort(), "");
        hold(node.httpPort(), "GET /api/v1/titles HTTP/1.1\r\nHo");
      }
      Together.forEach(
          List.<Case>of(
              () -> watch(() -> Player.playWhole(site.url(CLIP)).assertSameAs(original)),
              () -> watch(() -> overUdp.assertPlays(original)),
              () -> sendGarbage(overUdp.serverPorts())),
          Case::run);
      assertThat(site.title(CLIP)).as("the API's answer").isNotNull();
      stalled.toEnd().assertSameAs(original);
    } finally {
      for (AutoCloseable connection : held) {
        connection.close();
      }
    }
  }

  private void watch(Case viewing) throws Exception {
    try {
      viewing.run();
    } finally {
      watching.countDown();
    }
  }

  private void hold(int port, String start) throws IOException {
    Socket socket = new Socket(HERE, port);
    held.add(socket);
    socket.getOutputStream().write(start.getBytes(ISO_8859_1));
  }

  /** Datagrams come from the viewer's own address and from another. */
  private void sendGarbage(List<InetSocketAddress> udpPorts) throws Exception {
    try (var neighbour = new DatagramSocket(0, HERE);
        var stranger = new DatagramSocket(0, InetAddress.getByName("127.0.0.8"))) {
      do {
        sendGarbage(node.rtspPort());
        sendGarbage(node.httpPort());
        for (int i = 0; i < 10; i++) {
          byte[] bytes = garbage(1400);
          if (i % 2 == 0) {
            // The header of an RTCP packet of the right length, so that the rest is read.
            bytes[0] = (byte) (0x80 | random.nextInt(32));
            bytes[1] = (byte) (200 + random.nextInt(8));
            bytes[2] = (byte) ((bytes.length / 4 - 1) >> 8);
            bytes[3] = (byte) (bytes.length / 4 - 1);
          }
          for (InetSocketAddress port : udpPorts) {
            neighbour.send(new DatagramPacket(bytes, bytes.length, port));
            stranger.send(new DatagramPacket(bytes, bytes.length, port));
          }
        }
      } while (!watching.await(100, TimeUnit.MILLISECONDS));
    }
  }

  /** Half of the connections end with a reset. */
  private void sendGarbage(int port) throws IOException {
    try (Socket socket = new Socket(HERE, port)) {
      socket.setSoLinger(random.nextBoolean(), 0);
      try {
        socket.getOutputStream().write(garbage(20_000));
      } catch (SocketException hungUp) {
        // The node need not read all of it.
      }
    }
  }

  private byte[] garbage(int longest) {
    byte[] bytes = new byte[4 + 4 * random.nextInt(longest / 4)];
    random.nextBytes(bytes);
    return bytes;
  }
}
