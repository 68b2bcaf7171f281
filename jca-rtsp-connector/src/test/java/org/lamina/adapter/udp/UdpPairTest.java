package org.lamina.adapter.udp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.HexFormat;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.runtime.Network;

class UdpPairTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();
  private static final String BARE_HEADER = "800000000000000000000000";
  private static final String MEDIA = "806000010000000200000003" + "65888400";

  @AutoClose
  private final Network network = new Network(1, 0, task -> new Thread(task).start(), false);

  @AutoClose private final ServerSocket rtsp = new ServerSocket(0, 1, HERE);
  @AutoClose private final DatagramSocket named = new DatagramSocket(0, HERE);
  @AutoClose private final DatagramSocket other = new DatagramSocket(0, HERE);
  private final Semaphore heard = new Semaphore(0);
  private final UdpPair pair;

  UdpPairTest() throws Exception {
    Channel connection =
        network
            .client(network.nextLoop())
            .handler(new ChannelInboundHandlerAdapter())
            .connect(rtsp.getLocalSocketAddress())
            .sync()
            .channel();
    pair = UdpPair.open(network.datagrams(), connection, (rtcp, content) -> heard.release()).get();
    pair.loop().submit(() -> pair.aimAt(ChannelPair.from(named.getLocalPort()))).get();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        BARE_HEADER,
        "cefaedfe",
        "80c900010000000181ca00020000000101016100",
        "9b41c7e05512aa07f3d2986c10be"
      })
  void mediaFollowsAViewerBehindANat(String opener) throws Exception {
    send(other, opener);
    assertMediaReaches(other);
  }

  @Test
  void strayMediaDoesNotDrawATrackAway() throws Exception {
    send(other, MEDIA);
    assertMediaReaches(named);
  }

  @Test
  void theNamedPortWinsATrackBackAndKeepsIt() throws Exception {
    send(other, BARE_HEADER);
    send(named, BARE_HEADER);
    send(other, BARE_HEADER);
    assertMediaReaches(named);
  }

  private void send(DatagramSocket from, String hex) throws Exception {
    byte[] bytes = HexFormat.of().parseHex(hex);
    from.send(new DatagramPacket(bytes, bytes.length, HERE, pair.localPorts().rtp()));
    assertThat(heard.tryAcquire(20, SECONDS)).isTrue();
  }

  private void assertMediaReaches(DatagramSocket viewer) throws Exception {
    pair.loop()
        .submit(
            () -> {
              pair.writeRtp(Unpooled.wrappedBuffer(HexFormat.of().parseHex(MEDIA)));
              pair.flush();
            })
        .get();
    DatagramPacket packet = new DatagramPacket(new byte[100], 100);
    viewer.setSoTimeout(20_000);
    viewer.receive(packet);
    assertThat(HexFormat.of().formatHex(packet.getData(), 0, packet.getLength())).isEqualTo(MEDIA);
  }
}
