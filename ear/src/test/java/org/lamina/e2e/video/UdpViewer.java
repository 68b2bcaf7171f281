package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Plays the first track of a title over UDP. */
final class UdpViewer implements AutoCloseable {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final DatagramSocket rtp = new DatagramSocket(0, HERE);
  private final DatagramSocket rtcp = new DatagramSocket(0, HERE);
  private final String url;
  private final Wire wire;
  private final String session;
  private final List<InetSocketAddress> serverPorts;

  UdpViewer(String url) throws IOException {
    this.url = url;
    rtp.setReceiveBufferSize(4 << 20);
    rtp.setSoTimeout(60_000);
    wire = new Wire(URI.create(url).getPort());
    String ports = rtp.getLocalPort() + "-" + rtcp.getLocalPort();
    Wire.Answer answer =
        wire.ask("SETUP", url + "/trackID=0", "Transport: RTP/AVP;unicast;client_port=" + ports);
    assertThat(answer.status()).as("%s", answer).isEqualTo(200);
    session = "Session: " + answer.header("Session").split(";", 0)[0];
    serverPorts =
        Stream.of(
                answer
                    .header("Transport")
                    .replaceAll(".*server_port=([\\d-]+).*", "$1")
                    .split("-", 0))
            .map(port -> new InetSocketAddress(HERE, Integer.parseInt(port)))
            .toList();
    // As players do, to open a NAT.
    byte[] report = HexFormat.of().parseHex("80c9000100000001");
    rtp.send(new DatagramPacket(report, report.length, serverPorts.get(0)));
    rtcp.send(new DatagramPacket(report, report.length, serverPorts.get(1)));
  }

  /** The node's ports for RTP and RTCP. */
  List<InetSocketAddress> serverPorts() {
    return serverPorts;
  }

  void assertPlays(Recording original) throws IOException {
    assertThat(wire.ask("PLAY", url, session).status()).isEqualTo(200);
    byte[] bytes = new byte[65_536];
    for (Recording.Frame expected : original.video()) {
      DatagramPacket packet;
      do {
        packet = new DatagramPacket(bytes, bytes.length);
        rtp.receive(packet);
      } while (bytes[1] >= 0);
      CRC32C print = new CRC32C();
      print.update(bytes, 12, packet.getLength() - 12);
      assertThat(print.getValue()).as("%s", expected).isEqualTo(expected.print());
    }
  }

  @Override
  public void close() throws IOException {
    try (rtp;
        rtcp;
        wire) {
      wire.ask("TEARDOWN", url, session);
    }
  }
}
