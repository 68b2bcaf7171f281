package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Node;

/** What cheap origins get wrong, and the ways to reach them; scripted. */
class QuirksIT {
  @TestFactory
  List<DynamicTest> quirks() throws IOException {
    Node.shared();
    return new Stories()
        .add("redirections are followed to registered hosts", QuirksIT::redirections)
        .add("redirections that go on or elsewhere are refused", QuirksIT::badRedirections)
        .add("tokens go to the origin, and into no name or log", QuirksIT::tokens)
        .add(
            "another payload type than described",
            () -> playsExactly(recorder -> recorder.payloadType = 98))
        .add("packets of an old position", () -> playsExactly(recorder -> recorder.strays = 5))
        .add("a space in the range", () -> playsExactly(recorder -> recorder.range = "npt=0- 6.00"))
        .add("a 9000-byte packet is split", QuirksIT::jumbo)
        .add("a request in proxy form", QuirksIT::proxyForm)
        .add("an origin at an IPv6 address", QuirksIT::ipv6)
        .add("a preload at Speed 4", () -> preload(recorder -> {}, "Speed", 2))
        .add(
            "a preload with no rate control",
            () -> preload(recorder -> recorder.recorded(0, 6).onvif = true, "Rate-Control", 2))
        .add(
            "a Speed that drops frames is not stored",
            () -> preload(recorder -> recorder.cheats = true, "Speed", 3))
        .tests();
  }

  private static void playsExactly(Consumer<Recorder> fault) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, "")) {
      fault.accept(recorder);
      for (int viewing = 0; viewing < 2; viewing++) {
        assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
            .isEqualTo(recorder.pictures(0, 6));
        RecordingsIT.cutOnceStored(site, "cam", 6);
      }
    }
  }

  private static void redirections() throws Exception {
    try (Recorder front = new Recorder();
        Recorder back = new Recorder();
        Site site = RecordingsIT.site(front, "");
        Site other = RecordingsIT.site(back, "")) {
      back.edition = 1;
      front.interfere =
          request ->
              "302 Moved\r\nLocation: "
                  + (request.url().endsWith("xx")
                      ? other.link.url() + "/real"
                      : request.url() + "x");
      assertThat(back.numbers(Player.playWhole(site.url("cam")))).isEqualTo(back.pictures(0, 6));
      assertThat(back.asked("SETUP").get(0).url()).isEqualTo(other.link.url() + "/real/video");
      assertThat(site.cachedBytes("cam")).isPositive();
    }
  }

  private static void badRedirections() throws Exception {
    try (Recorder front = new Recorder();
        Recorder stranger = new Recorder();
        Site site = RecordingsIT.site(front, "");
        Wire wire = new Wire(site.node.rtspPort())) {
      front.interfere =
          request ->
              "302 Moved\r\nLocation: "
                  + (request.url().endsWith("round")
                      ? "/round"
                      : "rtsp://127.0.0.1:" + stranger.port() + "/cam");
      assertThat(wire.ask("DESCRIBE", site.url("round")).status()).isEqualTo(502);
      assertThat(front.asked("DESCRIBE")).hasSize(6);
      assertThat(wire.ask("DESCRIBE", site.url("cam")).status()).isEqualTo(502);
      assertThat(stranger.requests).isEmpty();
      awaitLogged(site, stranger.port() + ", which is not registered");
    }
  }

  private static void tokens() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site =
            RecordingsIT.site(
                recorder, ",\"tokenParameters\":\"sig, token\",\"lifetimeSeconds\":0");
        Wire wire = new Wire(site.node.rtspPort())) {
      recorder.interfere =
          request -> request.url().contains("token=g00d") ? null : "401 Unauthorized";
      Recording first = Player.playWhole(site.url("cam?token=g00d-1&n=1"));
      assertThat(recorder.numbers(first)).isEqualTo(recorder.pictures(0, 6));
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam?n=1") == 6);
      long fetched = site.link.mediaBytes();

      Wire.Answer refused = wire.ask("DESCRIBE", site.url("cam?n=1&token=f0rged"));
      assertThat(refused.status()).isEqualTo(403);
      assertThat(wire.ask("RECORD", site.url("cam?TOKEN=g00d-3")).status()).isEqualTo(501);
      Player.playWhole(site.url("cam?n=1&token=g00d-2")).assertSameAs(first);
      assertThat(site.link.mediaBytes() - fetched).isLessThan(fetched / 2);

      awaitLogged(site, site.name + "/cam?TOKEN=(hidden)");
      assertThat(site.node.log()).doesNotContain("g00d", "f0rged");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  site.query(
                          "select count(*) from viewing where origin = ? and path = 'cam?n=1'",
                          site.name)
                      .equals("2"));
    }
  }

  private static void jumbo() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, "")) {
      recorder.keyFrameBytes = 9000;
      try (Player player = new Player(site.url("cam"))) {
        Recording got = player.play("npt=0-").toEnd();
        assertThat(got.video()).hasSize(150);
        assertThat(got.bytes()).isGreaterThan(6 * 9000);
        assertThat(player.longestPacket()).isLessThanOrEqualTo(1472);
      }
    }
  }

  private static void proxyForm() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, "");
        Player player =
            new Player(
                site.link.url() + "/library/cam",
                site.node.rtspPort(),
                InetAddress.getLoopbackAddress())) {
      assertThat(recorder.numbers(player.play("npt=0-").toEnd()))
          .isEqualTo(recorder.pictures(0, 6));
      assertThat(site.cachedBytes("library/cam")).isPositive();
    }
  }

  private static void ipv6() throws Exception {
    InetAddress loopback = InetAddress.getAllByName("::1")[0];
    assumeThat(NetworkInterface.getByInetAddress(loopback)).as("this machine's IPv6").isNotNull();
    try (Recorder recorder = new Recorder(loopback)) {
      Node node = Node.shared();
      node.api().putOrigin("over-ipv6", "rtsp://[::1]:" + recorder.port());
      assertThat(recorder.numbers(Player.playWhole(node.rtspUrl("over-ipv6", "cam"))))
          .isEqualTo(recorder.pictures(0, 6));
    }
  }

  private static void preload(Consumer<Recorder> kind, String header, int sessions)
      throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, ",\"fillSpeed\":4")) {
      kind.accept(recorder);
      site.preload("cam", "");
      RecordingsIT.cutOnceStored(site, "cam", 6);
      assertThat(recorder.asked("PLAY")).hasSize(sessions);
      assertThat(recorder.asked("PLAY").get(1).header(header)).isNotNull();
      Recording got = Player.playWhole(site.url("cam"));
      assertThat(recorder.numbers(got)).isEqualTo(recorder.pictures(0, 6));
      assertThat(got.video().get(149).time()).isCloseTo(5.96, within(0.001));
    }
  }

  private static void awaitLogged(Site site, String text) {
    await().atMost(Duration.ofMinutes(1)).until(() -> site.node.log().contains(text));
  }
}
