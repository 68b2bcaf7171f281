package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;
import org.lamina.rtsp.api.Issuers;

/** A node with the site's certificate, which is for localhost and from the site's own issuer. */
class TlsIT {
  private static final int RTSPS_PORT = Node.freePort();

  @TempDir static Path folder;
  private static Node node;
  private static List<String> pictures;

  @BeforeAll
  static void start() throws Exception {
    certify("issuer", "");
    String signed = " -CA @issuer.pem -CAkey @issuer.key -addext basicConstraints=CA:FALSE";
    certify("site", signed + " -addext subjectAltName=DNS:localhost");
    certify("stranger", " -addext subjectAltName=DNS:localhost");
    run("ffmpeg -v error -f lavfi -i testsrc2=s=160x90:r=10 -t 1 -bf 0 -pix_fmt yuv420p @clip.mp4");
    pictures = Ffmpeg.read(List.of("-i", file("clip.mp4"))).pictures();
    node =
        new Node()
            .env("LAMINA_LIBRARY", folder.toString())
            .env("LAMINA_RTSPS_PORT", Integer.toString(RTSPS_PORT))
            .env("LAMINA_TLS_CERTIFICATE", file("site.pem"))
            .env("LAMINA_TLS_KEY", file("site.key"))
            .env("LAMINA_TLS_TRUST", file("issuer.pem"))
            .start();
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  @Test
  void ffmpegPlaysOverTlsWhatComesFromAnOriginOverTls() throws Exception {
    try (var origin = new StockOrigin(folder, "--tls", file("site.pem"), file("site.key"))) {
      Api api = node.api();
      api.putOrigin("secure", "rtsps://localhost:" + origin.port());
      api.send("PUT", "/api/v1/origins/secure/access", "{\"signedAddresses\":true}");
      String url =
          api.send("POST", "/api/v1/origins/secure/signed-addresses", "{\"path\":\"clip.mp4\"}")
              .json()
              .getString("rtspsUrl");
      assertThat(url).startsWith("rtsps://127.0.0.1:" + RTSPS_PORT);
      assertThat(Ffmpeg.read(List.of("-i", url)).pictures()).isEqualTo(pictures);
    }
  }

  @Test
  void anOriginsCertificateMustBeForItsName() throws Exception {
    assertThat(preload("rtsps://127.0.0.1:" + RTSPS_PORT + "/library").body())
        .contains("not for the name 127.0.0.1");
  }

  @Test
  void anOriginWithAnUnknownIssuerOrWithoutTlsIsExplained() throws Exception {
    try (var origin =
        new StockOrigin(folder, "--tls", file("stranger.pem"), file("stranger.key"))) {
      assertThat(preload("rtsps://localhost:" + origin.port()).body())
          .contains("not from a trusted issuer", "LAMINA_TLS_TRUST");
    }
    assertThat(preload("rtsps://localhost:" + node.rtspPort()).body())
        .contains("does not speak TLS");
  }

  @Test
  void theNodeShowsTheSitesCertificateAndNoMediaLeavesTheConnection() throws Exception {
    var sockets = Issuers.context(folder.resolve("issuer.pem")).getSocketFactory();
    try (var socket = sockets.createSocket("localhost", RTSPS_PORT)) {
      socket.setSoTimeout(60_000);
      String setUp =
          """
          SETUP rtsps://localhost/library/clip.mp4 RTSP/1.0\r
          CSeq: 1\r
          Transport: RTP/AVP;unicast;client_port=5000-5001\r
          \r
          """;
      socket.getOutputStream().write(setUp.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("RTSP/1.0 461");
    }
  }

  @Test
  void plainRtspOnTheTlsPortIsExplainedInTheLog() throws Exception {
    assertThat(preload("rtsp://127.0.0.1:" + RTSPS_PORT + "/library").status()).isEqualTo(502);
    await().until(() -> node.log().contains("this port is for rtsps://"));
    assertThat(node.log()).doesNotContain(" SEVERE ");
  }

  private static Api.Answer preload(String url) throws Exception {
    node.api().putOrigin("tried", url);
    return node.api()
        .send("POST", "/api/v1/preloads", "{\"origin\":\"tried\",\"path\":\"clip.mp4\"}");
  }

  private static void certify(String name, String options) throws Exception {
    run(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=%1$s -keyout @%1$s.key -out @%1$s.pem%2$s"
            .formatted(name, options));
  }

  /** A word that starts with @ is a file in the folder. */
  private static void run(String line) throws Exception {
    List<String> command = new ArrayList<>();
    for (String word : line.split(" ", -1)) {
      command.add(word.startsWith("@") ? file(word.substring(1)) : word);
    }
    Command.run(command);
  }

  private static String file(String name) {
    return folder.resolve(name).toString();
  }
}
