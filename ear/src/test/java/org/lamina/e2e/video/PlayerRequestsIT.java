package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** Loose ranges, the TEARDOWN of one track, and the longest URLs. */
class PlayerRequestsIT {
  private static final int LONGEST_URL = 4000;

  private Node node;
  private String url;

  @Test
  void whatPlayersSendIsUnderstood() throws Exception {
    node = Node.shared();
    Path folder = Files.createTempDirectory(node.home().resolve("library"), "players");
    Files.copy(Clips.folder().resolve("lecture.mp4"), folder.resolve("a.mp4"));
    url = node.rtspUrl("library", folder.getFileName() + "/a.mp4");
    Together.forEach(
        List.<Case>of(
            this::aRangeNeedsNoUnit,
            () -> aTrackEndsAlone(0),
            () -> aTrackEndsAlone(1),
            this::aTrackEndsAloneOverUdp,
            this::theContentBaseEndsAllTracks,
            () -> theLongestUrlPlays(false),
            () -> theLongestUrlPlays(true),
            this::theLongestUrlPlaysWithAQuery),
        Case::run);
  }

  private void aRangeNeedsNoUnit() throws IOException {
    try (Player player = new Player(url)) {
      Recording expected = player.play("npt=10.5-").toEnd();
      for (String range : List.of("10.5-", "npt=10,500-0")) {
        player.play(range).toEnd().assertSameAs(expected);
      }
    }
  }

  private void aTrackEndsAlone(int track) throws IOException {
    int other = 1 - track;
    List<Integer> channels = new ArrayList<>();
    try (Wire wire = new Wire(node.rtspPort(), (channel, packet) -> channels.add(channel))) {
      String session = play(wire, "RTP/AVP/TCP", "RTP/AVP/TCP");
      while (!channels.containsAll(List.of(0, 2))) {
        wire.read();
      }
      assertThat(wire.ask("TEARDOWN", url + "/trackID=2", session).status()).isEqualTo(404);
      Wire.Answer answer = wire.ask("TEARDOWN", url + "/trackID=" + track, session);
      assertThat(session(answer)).isEqualTo(session);
      channels.clear();
      while (channels.size() < 100) {
        wire.read();
      }
      answer = wire.ask("PLAY", url, session, "Range: npt=6-");
      assertThat(answer.header("RTP-Info")).contains("trackID=" + other).doesNotContain(",");
      while (channels.size() < 200) {
        wire.read();
      }
      assertThat(channels).containsOnly(2 * other, 2 * other + 1);
      assertThat(wire.ask("TEARDOWN", url + "/trackID=" + other, session).status()).isEqualTo(200);
      assertThat(wire.ask("PLAY", url, session).status()).isEqualTo(454);
    }
  }

  /** Both tracks come to one port, and differ in their payload types. */
  private void aTrackEndsAloneOverUdp() throws IOException {
    try (Wire wire = new Wire(node.rtspPort());
        DatagramSocket rtp = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        DatagramSocket rtcp = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      rtp.setSoTimeout(60_000);
      String transport =
          "RTP/AVP;unicast;client_port=" + rtp.getLocalPort() + "-" + rtcp.getLocalPort();
      String session = play(wire, transport, transport);
      assertThat(wire.ask("TEARDOWN", url + "/trackID=0", session).status()).isEqualTo(200);
      byte[] bytes = new byte[2000];
      for (int inARow = 0; inARow < 100; ) {
        rtp.receive(new DatagramPacket(bytes, bytes.length));
        inARow = (bytes[1] & 0x7f) == 97 ? inARow + 1 : 0;
      }
      assertThat(wire.ask("TEARDOWN", url, session).status()).isEqualTo(200);
    }
  }

  private void theContentBaseEndsAllTracks() throws IOException {
    try (Wire wire = new Wire(node.rtspPort())) {
      String session = play(wire, "RTP/AVP/TCP", "RTP/AVP/TCP");
      assertThat(wire.ask("TEARDOWN", url + "/", session).status()).isEqualTo(200);
      assertThat(wire.ask("PLAY", url, session).status()).isEqualTo(454);
    }
  }

  private void theLongestUrlPlays(boolean signed) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = new Site(node, recorder.port(), "")) {
      recorder.footage = new int[] {0, 2};
      recorder.range = "npt=0-2";
      String start = signed ? signedStart(site) : site.url("a");
      String path = "a".repeat(LONGEST_URL + 1 - start.length());
      String longest = start + path.substring(1);
      assertThat(recorder.numbers(Player.playWhole(longest))).isEqualTo(recorder.pictures(0, 2));
      assertThat(recorder.asked("PLAY").get(0).url()).contains(path);
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil(path) > 1.9);
      String viewings = "select count(*) from viewing where origin = ? and path = ?";
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> site.query(viewings, site.name, path).equals("1"));
    }
  }

  private void theLongestUrlPlaysWithAQuery() throws IOException {
    String longest = url + "?" + "k".repeat(LONGEST_URL - url.length() - 1);
    try (Player player = new Player(longest)) {
      assertThat(player.play("npt=11.5-").toEnd().video()).hasSize(30);
    }
    try (Wire wire = new Wire(node.rtspPort())) {
      assertThat(wire.ask("DESCRIBE", longest + "k").status()).isEqualTo(414);
    }
  }

  /** The address of the path {@code a}, with a signature that holds for the whole origin. */
  private String signedStart(Site site) throws Exception {
    String route = "/api/v1/origins/" + site.name;
    node.api().send("PUT", route + "/access", "{\"signedAddresses\":true}");
    String grant = "{\"path\":\"a\",\"prefix\":\"\"}";
    return node.api().send("POST", route + "/signed-addresses", grant).json().getString("url");
  }

  /** Returns the Session header. */
  private String play(Wire wire, String video, String audio) throws IOException {
    String session = session(wire.ask("SETUP", url + "/trackID=0", "Transport: " + video));
    session(wire.ask("SETUP", url + "/trackID=1", "Transport: " + audio, session));
    return session(wire.ask("PLAY", url, session));
  }

  private static String session(Wire.Answer answer) {
    assertThat(answer.status()).as("%s", answer).isEqualTo(200);
    return "Session: " + answer.header("Session").split(";", 2)[0];
  }
}
