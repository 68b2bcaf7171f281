package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lamina.e2e.Node;

/** One address goes past its limits on the RTSP port, while a viewer at another plays. */
final class Flood {
  private static final String CLIP = "lecture.mp4";
  private static final String OPTIONS = "OPTIONS * RTSP/1.0\r\nCSeq: 1\r\n\r\n";
  private static final int CONNECTIONS = 5000;
  private static final int BATCH = 200;

  private final Node node;
  private final InetAddress from = InetAddress.getByName("127.0.0.9");

  Flood(Node node) throws IOException {
    this.node = node;
  }

  void story() throws Exception {
    try (Site site = Site.neverThin(node)) {
      Together.forEach(
          List.<Case>of(
              () -> Player.playWhole(site.url(CLIP)).assertSameAs(StockOrigin.recording(CLIP)),
              () -> {
                connections();
                await()
                    .atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> isServed(from));
                requests();
              }),
          Case::run);
    }
  }

  private void connections() throws IOException {
    List<Socket> sockets = new ArrayList<>();
    try {
      while (sockets.size() < CONNECTIONS) {
        int first = sockets.size();
        for (int i = 0; i < BATCH; i++) {
          Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.rtspPort(), from, 0);
          sockets.add(socket);
          socket.setSoLinger(true, 0);
          socket.setSoTimeout(60_000);
          socket.getOutputStream().write(OPTIONS.getBytes(ISO_8859_1));
        }
        for (Socket socket : sockets.subList(first, sockets.size())) {
          assertThat(socket.getInputStream().readNBytes(12)).asString(ISO_8859_1).endsWith("200");
        }
      }
      try (Wire extra = wire(from)) {
        assertRefuses(extra.read(), "has 5000 connections already");
      }
      assertThat(isServed(InetAddress.getLoopbackAddress())).isTrue();
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  private void requests() throws IOException {
    try (Wire wire = wire(from)) {
      Wire.Answer answer;
      int answered = 0;
      do {
        answer = answered++ % BATCH == 0 ? wire.send(OPTIONS.repeat(BATCH)) : wire.read();
      } while (answer.status() == 200 && answered < 1_000_000);
      assertRefuses(answer, "sends more than 1000 requests a second");
    }
    assertThat(isServed(InetAddress.getLoopbackAddress())).isTrue();
  }

  private static void assertRefuses(Wire.Answer answer, String cause) {
    assertThat(answer.status()).isEqualTo(503);
    assertThat(answer.header("Retry-After")).isEqualTo("1");
    assertThat(answer.body()).contains("the address 127.0.0.9 " + cause);
  }

  private boolean isServed(InetAddress address) throws IOException {
    try (Wire wire = wire(address)) {
      return wire.send(OPTIONS).status() == 200;
    }
  }

  private Wire wire(InetAddress address) throws IOException {
    return new Wire(node.rtspPort(), address, (channel, packet) -> {});
  }
}
