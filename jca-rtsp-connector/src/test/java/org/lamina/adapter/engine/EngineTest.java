package org.lamina.adapter.engine;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.rtsp.TransportHeader;
import org.lamina.media.block.Block;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.Landmark;

class EngineTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofMillis(Peer.PATIENCE_MILLIS);
  private static final String TCP = "RTP/AVP/TCP;unicast";

  private final Beans beans = new Beans();
  private final List<Peer> viewers = new ArrayList<>();
  private Engine engine;
  private Peer origin;

  @BeforeEach
  void startAFill(@TempDir Path cache) throws IOException {
    engine =
        new Engine(
            new EngineSettings(new InetSocketAddress(LOOPBACK, 0), cache, null, null, null, true),
            task -> new Thread(task).start(),
            beans.listeners());
    engine.admitViewers();
    try (ServerSocket port = new ServerSocket(0, 1, LOOPBACK)) {
      port.setSoTimeout(Peer.PATIENCE_MILLIS);
      Upstream upstream =
          new Upstream(
              URI.create("rtsp://localhost:" + port.getLocalPort()),
              new Upstream.Credentials("user", "secret"),
              Upstream.Transport.TCP,
              Dialect.PLAIN);
      engine.startFill(
          new FillOrder(Beans.FILL, Beans.TITLE, upstream, Landmark.START, false, 4, Set.of()));
      origin = new Peer(port.accept());
    }
    origin.answer(
        origin.expect("DESCRIBE"), 200, new Headers(), "a=range:npt=0-4\r\n" + Beans.MEDIA);
  }

  @AfterEach
  void stop() throws IOException {
    origin.close();
    for (Peer viewer : viewers) {
      viewer.close();
    }
    engine.close();
  }

  @Test
  void aKeepAliveIsSignedAgainForANewNonce() throws Exception {
    originPlays(1);
    for (String nonce : List.of("first", "second")) {
      origin.answer(
          origin.expect("GET_PARAMETER"),
          401,
          new Headers().add("WWW-Authenticate", "Digest realm=r, nonce=" + nonce),
          "");
      Request again = origin.expect("GET_PARAMETER");
      assertThat(again.headers().first("Authorization").orElseThrow()).contains("nonce=\"" + nonce);
      origin.answer(again, 200);
    }
    assertThat(beans.outcome).isNotDone();
  }

  @Test
  void aRefusedKeepAliveChangesTheMethod() throws Exception {
    Request play = originPlays(1);
    origin.expect("GET_PARAMETER");
    origin.answer(play, 400); // With the CSeq before.
    origin.expect("OPTIONS");
    assertThat(beans.outcome).isNotDone();
  }

  @Test
  void announceEndsTheFillWithItsLastBlock() throws Exception {
    originSendsTheTitle(100);
    assertThat(beans.blocks).extracting(Block::last).containsExactly(false, false, true);
  }

  @Test
  void anEarlyEndOffersNoPartialBlock() throws Exception {
    originPlays(60);
    origin.sendFrame(0, 100);
    origin.ask("ANNOUNCE", new Headers());
    assertThat(tornDown().cause()).isEqualTo("the origin ended the title early");
    assertThat(beans.blocks).isEmpty();
  }

  @Test
  void aRefusedPlayIsTornDown() throws Exception {
    originSetsUp(origin.expect("SETUP"), 60);
    origin.answer(origin.expect("PLAY"), 453);
    assertThat(tornDown().kind()).isEqualTo(FillOutcome.Kind.FAILED);
  }

  @Test
  void aFillStoppedDuringSetupIsTornDown() throws Exception {
    Request setUp = origin.expect("SETUP");
    engine.stopFill(Beans.FILL);
    // By the second answer the fill's loop has taken the stop.
    origin.ask("OPTIONS", new Headers());
    origin.ask("OPTIONS", new Headers());
    originSetsUp(setUp, 60);
    assertThat(tornDown().kind()).isEqualTo(FillOutcome.Kind.DONE);
  }

  @Test
  void aFillEndsThoughItsTeardownIsNotAnswered() throws Exception {
    originPlays(60);
    engine.stopFill(Beans.FILL);
    origin.expect("TEARDOWN");
    assertThat(beans.outcome).succeedsWithin(PATIENCE);
  }

  @Test
  void aUdpViewerIsFoundAtThePortThatItSendsFrom() throws Exception {
    originSendsTheTitle(100);
    try (DatagramSocket named = new DatagramSocket(0, LOOPBACK);
        DatagramSocket real = new DatagramSocket(0, LOOPBACK)) {
      Peer viewer = viewer();
      Response setUp =
          setUp(
              viewer,
              "RTP/AVP;unicast;client_port=" + named.getLocalPort() + "-" + named.getLocalPort());
      ChannelPair ports =
          TransportHeader.parse(setUp.headers().first("Transport").orElseThrow())
              .get(0)
              .serverPorts();
      real.send(new DatagramPacket(new byte[4], 4, LOOPBACK, ports.rtp()));
      assertThat(viewer.ask("PLAY", session(setUp)).status()).isEqualTo(200);
      DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
      real.setSoTimeout(Peer.PATIENCE_MILLIS);
      real.receive(packet);
      assertThat(packet.getLength()).isEqualTo(RtpPacket.HEADER + 100);
    }
  }

  @Test
  void packetsThatLeaveAsOneArriveOneByOne() throws Exception {
    originSendsTheTitle(100);
    try (DatagramSocket media = new DatagramSocket(0, LOOPBACK)) {
      Peer viewer = viewer();
      int port = media.getLocalPort();
      viewer.ask(
          "PLAY", session(setUp(viewer, "RTP/AVP;unicast;client_port=" + port + "-" + port)));
      media.setSoTimeout(Peer.PATIENCE_MILLIS);
      List<Integer> frames = new ArrayList<>();
      while (frames.size() < 25) {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        media.receive(packet);
        if (packet.getData()[1] != (byte) 200) { // Not a sender report.
          assertThat(packet.getLength()).isEqualTo(RtpPacket.HEADER + 100);
          frames.add(ByteBuffer.wrap(packet.getData()).getInt(RtpPacket.HEADER + 2));
        }
      }
      assertThat(frames).isEqualTo(IntStream.range(0, 25).boxed().toList());
    }
  }

  /** The history would take a later report, after the wait that UDP's BYE needs, for a stall. */
  @Test
  void theLastStretchIsReportedBeforeTheBye() throws Exception {
    originSendsTheTitle(100);
    try (DatagramChannel media = DatagramChannel.open().bind(new InetSocketAddress(LOOPBACK, 0))) {
      var byeHadCome = new CompletableFuture<Boolean>();
      media.configureBlocking(false);
      beans.onPlayed =
          stretch -> {
            if (stretch.to().equals(beans.blocks.get(2).end().time())) {
              byeHadCome.complete(findsBye(media));
            }
          };
      Peer viewer = viewer();
      int port = media.socket().getLocalPort();
      Response setUp = setUp(viewer, "RTP/AVP;unicast;client_port=" + port + "-" + port);

      viewer.ask("PLAY", session(setUp).add("Range", "npt=3.9-"));

      assertThat(byeHadCome).succeedsWithin(PATIENCE).isEqualTo(false);
      await().atMost(PATIENCE).until(() -> findsBye(media));
    }
  }

  private static boolean findsBye(DatagramChannel media) {
    try {
      ByteBuffer packet = ByteBuffer.allocate(2000);
      while (media.receive(packet.clear()) != null) {
        if (Rtcp.read(Unpooled.wrappedBuffer(packet.flip())).bye()) {
          return true;
        }
      }
      return false;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Test
  void aTitlesFirstFillGoesOnInTheConnectionThatDescribedIt() throws Exception {
    try (ServerSocket port = new ServerSocket(0, 1, LOOPBACK)) {
      port.setSoTimeout(Peer.PATIENCE_MILLIS);
      var upstream =
          new Upstream(
              URI.create("rtsp://localhost:" + port.getLocalPort()),
              null,
              Upstream.Transport.TCP,
              Dialect.PLAIN);
      beans.lookup = new Lookup.Ask(upstream);
      Peer viewer = viewer();
      viewer.send("DESCRIBE", new Headers());
      try (Peer second = new Peer(port.accept())) {
        second.answer(
            second.expect("DESCRIBE"), 200, new Headers(), "a=range:npt=0-4\r\n" + Beans.MEDIA);
        viewer.read();
        engine.startFill(
            new FillOrder(
                Beans.FILL + 1, Beans.TITLE, upstream, Landmark.START, false, 4, Set.of()));
        assertThat(second.expect("SETUP").url()).contains("film");
      }
    }
  }

  @Test
  void endingsThatWaitForTheDiskHoldUpNoViewer() throws Exception {
    originSendsTheTitle(100);
    beans.disk = new CompletableFuture<>();
    try {
      for (int i = 0; i < 20; i++) {
        Peer leaving = viewer();
        leaving.send("TEARDOWN", session(setUp(leaving, TCP)));
      }
      Peer staying = viewer();
      assertThat(staying.ask("PLAY", session(setUp(staying, TCP))).status()).isEqualTo(200);
    } finally {
      beans.disk.complete(true);
    }
    await().atMost(PATIENCE).until(() -> beans.viewingEnds.size() == 20);
  }

  @Test
  void aSessionIsSteeredFromASecondConnection() throws Exception {
    originSendsTheTitle(100);
    Peer first = viewer();
    Peer second = viewer();
    Response setUp = setUp(first, TCP);
    assertThat(second.ask("SETUP", session(setUp).add("Transport", TCP)).status()).isEqualTo(461);
    assertThat(second.ask("PLAY", session(setUp).add("Range", "npt=9000-")).status())
        .isEqualTo(457);
    assertThat(second.ask("PLAY", session(setUp)).status()).isEqualTo(200);
    while (first.media.isEmpty()) {
      first.read();
    }
    assertThat(second.ask("TEARDOWN", session(setUp)).status()).isEqualTo(200);
    assertThat(first.ask("PLAY", session(setUp)).status()).isEqualTo(454);
    assertThat(second.media).isEmpty();
    assertThat(beans.viewingEnds).containsExactly("the viewer ended it");
  }

  @Test
  void aTeardownIsNotConfirmedWhileItsRecordIsOutstanding() throws Exception {
    originSendsTheTitle(100);
    Peer viewer = viewer();
    Response setUp = setUp(viewer, TCP);
    beans.disk = new CompletableFuture<>();
    assertThat(viewer.ask("TEARDOWN", session(setUp)).status()).isEqualTo(503);
    assertThat(viewer.ask("PLAY", session(setUp)).status()).isEqualTo(454);
    beans.disk.complete(true);
    await().atMost(PATIENCE).until(() -> beans.viewingEnds.equals(List.of("the viewer ended it")));
  }

  @Test
  void aTeardownIsNotConfirmedIfItsRecordFails() throws Exception {
    originSendsTheTitle(100);
    Peer viewer = viewer();
    Response setUp = setUp(viewer, TCP);
    beans.disk = CompletableFuture.failedFuture(new IOException("the disk is full"));
    assertThat(viewer.ask("TEARDOWN", session(setUp)).status()).isEqualTo(503);
  }

  @Test
  void anEndedViewingKeepsItsCountsUntilItIsRecorded() throws Exception {
    originSendsTheTitle(100);
    Peer viewer = viewer();
    setUp(viewer, TCP);
    beans.disk = new CompletableFuture<>();
    viewer.close();
    await().atMost(PATIENCE).until(() -> beans.disk.getNumberOfDependents() > 0);
    assertThat(engine.deliveries()).hasSize(1);
    beans.disk.complete(true);
    await().atMost(PATIENCE).until(() -> engine.deliveries().isEmpty());
  }

  @Test
  void aViewerThatStopsReadingHoldsUpNoOtherAndLosesNothing() throws Exception {
    originSendsTheTitle(65_000);
    Peer stalled = viewer();
    Peer steady = viewer();
    stalled.ask("PLAY", session(setUp(stalled, TCP)));
    steady.ask("PLAY", session(setUp(steady, TCP)));
    int packets = 100 * 48; // Each frame is split for datagrams.
    while (steady.media.size() < packets) {
      steady.read();
    }
    assertThat(engine.deliveries().values()).anyMatch(delivery -> delivery.bytes() < 100 * 65_000);
    while (stalled.media.size() < packets) {
      stalled.read();
    }
    int first = stalled.media.get(0);
    assertThat(stalled.media)
        .isEqualTo(
            IntStream.range(first, first + packets)
                .map(number -> number & 0xffff)
                .boxed()
                .toList());
  }

  private void originSetsUp(Request request, int timeoutSeconds) throws IOException {
    origin.answer(
        request,
        200,
        new Headers().add("Session", new SessionHeader("s", timeoutSeconds)).add("Transport", TCP),
        "");
  }

  private Request originPlays(int timeoutSeconds) throws IOException {
    originSetsUp(origin.expect("SETUP"), timeoutSeconds);
    Request play = origin.expect("PLAY");
    origin.answer(play, 200, new Headers().add("RTP-Info", "url=film;seq=0;rtptime=0"), "");
    return play;
  }

  private void originSendsTheTitle(int frameBytes) throws Exception {
    originPlays(60);
    for (int frame = 0; frame < 100; frame++) {
      origin.sendFrame(frame, frameBytes);
    }
    assertThat(origin.ask("ANNOUNCE", new Headers()).status()).isEqualTo(200);
    assertThat(tornDown().kind()).isEqualTo(FillOutcome.Kind.DONE);
  }

  private FillOutcome tornDown() throws Exception {
    Request tearDown = origin.expect("TEARDOWN");
    assertThat(tearDown.headers().first("Session")).contains("s");
    origin.answer(tearDown, 200);
    return beans.outcome.get(PATIENCE.toSeconds(), SECONDS);
  }

  private Peer viewer() throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(64 << 10);
    socket.connect(engine.address());
    Peer viewer = new Peer(socket);
    viewers.add(viewer);
    return viewer;
  }

  private static Response setUp(Peer viewer, String transport) throws IOException {
    return viewer.ask("SETUP", new Headers().add("Transport", transport));
  }

  private static Headers session(Response setUp) {
    return new Headers().add("Session", setUp.headers().first("Session").orElseThrow());
  }
}
