package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Each bad request gets its status and a log line, beside a viewing that never notices. */
class BadInputIT {
  private record Case(String request, int status, String logged) {}

  private static final String TCP = "Transport: RTP/AVP/TCP;unicast";

  @Test
  void isRefusedWithItsCauseAndEndsNoOtherViewing() throws Exception {
    try (Site site = new Site();
        Site unreachable = new Site();
        Player bystander = new Player(site.url("lecture.mp4"))) {
      unreachable.link.close();
      bystander.play("npt=0-");
      String title = site.url("lecture.mp4");
      String track = title + "/trackID=0";
      for (Case bad :
          List.of(
              new Case("\u0016\u0003\u0001 a TLS hello", 400, "not RTSP"),
              new Case("hello\r\n\r\n", 400, "not an RTSP start line: hello"),
              new Case("GET / HTTP/1.1\r\n\r\n", 400, "speaks RTSP/1.0"),
              new Case("OPTIONS * RTSP/2.0\r\nCSeq: 1\r\n\r\n", 505, "not RTSP/2.0"),
              new Case("OPTIONS * RTSP/1.0\r\n\r\n", 400, "CSeq"),
              new Case(request("OPTIONS", "*", "X: " + "x".repeat(33_000)), 400, "longer than"),
              new Case(request("SET_PARAMETER", "*", "Content-Length: -1"), 400, "Content-Length"),
              new Case(
                  request("SET_PARAMETER", "*", "Content-Length: 999999999"), 413, "longer than"),
              new Case(request("SET_PARAMETER", "*", "Content-Length: 4") + "a: b", 451, "a: b"),
              new Case(request("RECORD", title), 501, "not one of"),
              new Case(request("OPTIONS", "*", "Require: funky"), 551, "funky"),
              new Case(
                  request("DESCRIBE", site.node.rtspUrl("nowhere", "a.mp4")),
                  404,
                  "nowhere is not registered"),
              new Case(
                  request("DESCRIBE", site.url("absent.mp4")), 404, "answered DESCRIBE with 404"),
              new Case(
                  request("DESCRIBE", unreachable.url("a.mp4")),
                  502,
                  "cannot connect to the origin: Connection refused"),
              new Case(request("DESCRIBE", site.url("%2e%2e/a.mp4")), 400, "\"..\" segment"),
              new Case(request("DESCRIBE", site.url("a\u001b[2J.mp4")), 400, "a\\u001b[2J.mp4"),
              new Case(request("DESCRIBE", site.url("a".repeat(5000))), 414, "URL is longer"),
              new Case(request("DESCRIBE", title, "Accept: text/html"), 406, "text/html"),
              new Case(request("SETUP", track), 400, "no Transport"),
              new Case(request("SETUP", track, "Transport: RTP/AVP;multicast"), 461, "multicast"),
              new Case(
                  request("SETUP", track, "Transport: RTP/AVP;unicast;client_port=0-99999"),
                  461,
                  "99999"),
              new Case(request("SETUP", title + "/trackID=7", TCP), 404, "no track 7"),
              new Case(request("SETUP", title, TCP), 459, "2 tracks"),
              new Case(request("PLAY", title), 454, "no Session"),
              new Case(request("PLAY", title, "Session: 42"), 454, "no session 42"))) {
        try (Wire wire = new Wire(site.node.rtspPort())) {
          assertThat(wire.send(bad.request()).status()).as(bad.logged()).isEqualTo(bad.status());
          String peer = "127.0.0.1:" + wire.localPort() + " ";
          await()
              .pollDelay(Duration.ZERO)
              .untilAsserted(
                  () ->
                      assertThat(site.node.log().lines().filter(line -> line.contains(peer)))
                          .anyMatch(line -> line.contains(bad.logged())));
        }
      }
      for (String range : List.of("npt=12-", "npt=5-2", "npt=soon", "smpte=0:00:01-")) {
        assertThat(bystander.request("PLAY", "Range: " + range).status()).as(range).isEqualTo(457);
      }
      assertThat(bystander.request("SETUP", TCP).status()).isEqualTo(455);
      bystander.toEnd().assertSameAs(StockOrigin.recording("lecture.mp4"));
    }
  }

  private static String request(String method, String url, String... headers) {
    return method
        + " "
        + url
        + " RTSP/1.0\r\nCSeq: 1\r\n"
        + Arrays.stream(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }
}
