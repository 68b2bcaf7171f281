package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.TrustedIssuers;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** A node with the site's certificate, which is for localhost and from the site's own issuer. */
class TlsIT {
  private static final int RTSPS_PORT = Node.freePort();
  private static final int HTTPS_PORT = Node.freePort();
  private static final String HTTPS = "https://localhost:" + HTTPS_PORT;

  @TempDir static Path folder;
  private static Node node;
  private static List<String> pictures;

  @BeforeAll
  static void start() throws Exception {
    certify("issuer", "");
    certify("between", " -CA @issuer.pem -CAkey @issuer.key");
    String signed = " -CA @between.pem -CAkey @between.key -addext basicConstraints=CA:FALSE";
    certify("site", signed + " -addext subjectAltName=DNS:localhost");
    // Clients know only the first issuer, so they need the whole chain from the server.
    Files.write(
        folder.resolve("site.pem"), Files.readAllBytes(folder.resolve("between.pem")), APPEND);
    certify("stranger", " -addext subjectAltName=DNS:localhost");
    run("ffmpeg -v error -f lavfi -i testsrc2=s=160x90:r=10 -t 1 -bf 0 -pix_fmt yuv420p @clip.mp4");
    pictures = Ffmpeg.read(List.of("-i", file("clip.mp4"))).pictures();
    node =
        new Node()
            .env("LAMINA_LIBRARY", folder.toString())
            .env("LAMINA_RTSPS_PORT", Integer.toString(RTSPS_PORT))
            .env("LAMINA_HTTPS_PORT", Integer.toString(HTTPS_PORT))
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
  void aFileComesFromAWebServerOnlyUnderTheNameInItsCertificate(@TempDir Path root)
      throws Exception {
    try (var servers = new FileServers(root, file("site.pem"), file("site.key"))) {
      Files.copy(folder.resolve("clip.mp4"), servers.file("clip.mp4"));
      node.api().putOrigin("files", "https://localhost:" + servers.nginx() + "/plain");

      assertThat(Ffmpeg.play(node.rtspUrl("files", "clip.mp4"), "tcp").pictures())
          .isEqualTo(pictures);
      assertThat(preload("https://127.0.0.1:" + servers.nginx() + "/plain").body())
          .contains("TLS with the origin failed");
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
    var sockets = TrustedIssuers.context(folder.resolve("issuer.pem")).getSocketFactory();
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

  @Test
  void theApiAnswersOverHttpsWithAddressesOfThatScheme() throws Exception {
    assertThat(node.output()).contains("Console   " + HTTPS + "/");
    SecureClient client = client();
    String origin = HTTPS + "/api/v1/origins/signed";
    assertThat(client.get(origin).statusCode()).isEqualTo(401);
    assertThat(client.api("PUT", origin, "{\"url\":\"http://127.0.0.1:9\"}").statusCode())
        .isEqualTo(201);
    client.api("PUT", origin + "/access", "{\"signedAddresses\":true}");
    assertThat(client.api("POST", origin + "/signed-addresses", "{\"path\":\"a.jpg\"}").body())
        .contains('"' + HTTPS + "/web/_signed.");
    client.logIn(HTTPS);
    assertThat(client.get(HTTPS + "/origin.xhtml?name=signed").body())
        .contains(HTTPS + "/web/signed/PATH");
  }

  @Test
  void aLoginOverHttpsHasSecureCookiesAndLastsUntilTheLogout() throws Exception {
    SecureClient client = client();
    assertThat(cookies(client.get(HTTPS + "/login.xhtml"))).isNotEmpty().allMatch(TlsIT::isSecure);
    HttpResponse<String> login = client.logIn(HTTPS);
    assertThat(login.headers().firstValue("Location")).contains("/");
    assertThat(cookies(login)).isNotEmpty().allMatch(TlsIT::isSecure);
    assertThat(client.get(HTTPS + "/").body()).contains("Log out");

    HttpResponse<String> logout = client.api("POST", HTTPS + "/logout", "");
    assertThat(logout.headers().firstValue("Location")).contains("/login.xhtml");
    assertThat(client.get(HTTPS + "/").statusCode()).isEqualTo(302);
  }

  @Test
  void aPlainLoginWorksButDoesNotHoldForHttps() throws Exception {
    SecureClient client = client();
    assertThat(cookies(client.logIn(plain())))
        .isNotEmpty()
        .noneMatch(cookie -> cookie.contains("Secure"));
    assertThat(client.get(plain() + "/").statusCode()).isEqualTo(200);
    assertThat(client.get(HTTPS + "/").statusCode()).isEqualTo(302);

    assertThat(cookies(client.logIn(HTTPS))).isNotEmpty().allMatch(TlsIT::isSecure);
    assertThat(client.get(HTTPS + "/").statusCode()).isEqualTo(200);
  }

  /** By OpenSSL, since Java's own client no longer offers the old ones. */
  @ParameterizedTest
  @CsvSource({"tls1, false", "tls1_1, false", "tls1_2, true", "tls1_3, true"})
  void httpsTakesOnlyTls12And13(String version, boolean taken) throws Exception {
    String line = "openssl s_client -msg -cipher ALL@SECLEVEL=0 -connect 127.0.0.1:%s -%s";
    Process client =
        new ProcessBuilder(line.formatted(HTTPS_PORT, version).split(" ", -1))
            .redirectErrorStream(true)
            .start();
    client.getOutputStream().close();
    String output = new String(client.getInputStream().readAllBytes(), UTF_8);

    assertThat(output).contains("ClientHello");
    assertThat(output.contains("ServerHello")).as(output).isEqualTo(taken);
  }

  @Test
  void theKeyStoreAndItsPasswordAreTheOwnersAlone() throws Exception {
    Path config = node.home().resolve("domain/config");
    Matcher password =
        Pattern.compile("key-store-password=\"(\\w{32})\"")
            .matcher(Files.readString(config.resolve("domain.xml")));
    assertThat(password.find()).isTrue();

    assertThat(Files.getPosixFilePermissions(config.resolve("site.p12")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Files.getPosixFilePermissions(config))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    assertThat(
            List.of(
                node.log(),
                node.output(),
                Files.readString(node.home().resolve("logs/jvm.log")),
                node.process("server")
                    .findFirst()
                    .orElseThrow()
                    .info()
                    .commandLine()
                    .orElseThrow()))
        .noneMatch(text -> text.contains(password.group(1)));
  }

  @Test
  void waitingDownloadsOverHttpsLeaveTheConsoleItsThreads() throws Exception {
    int count = 48; // the server has 32
    // Larger than a TLS record, a write and a slice.
    String late = IntStream.range(0, 60_000).boxed().toList().toString();
    var asked = new AtomicInteger();
    var released = new CompletableFuture<Void>();
    ExecutorService threads = Executors.newCachedThreadPool();
    var origin =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), count);
    origin.setExecutor(threads);
    origin.createContext(
        "/",
        exchange -> {
          asked.incrementAndGet();
          released.join();
          exchange.getResponseHeaders().set("Cache-Control", "max-age=600");
          exchange.sendResponseHeaders(200, late.length());
          exchange.getResponseBody().write(late.getBytes(UTF_8));
          exchange.close();
        });
    origin.start();
    try {
      node.api().putOrigin("slow", "http://127.0.0.1:" + origin.getAddress().getPort());
      SecureClient client = client();
      // The first page is slow, and the node waits only so long for an origin.
      client.get(HTTPS + "/login.xhtml");
      var downloads =
          IntStream.range(0, count)
              .mapToObj(i -> client.getLater(HTTPS + "/web/slow/" + i))
              .toList();
      await().atMost(Duration.ofMinutes(2)).until(() -> asked.get() >= count);
      assertThat(client.get(HTTPS + "/login.xhtml").statusCode()).isEqualTo(200);
      released.complete(null);
      for (var download : downloads) {
        assertThat(download.get().body()).isEqualTo(late);
        assertThat(download.get().version()).isEqualTo(HttpClient.Version.HTTP_1_1);
      }
      assertThat(client.get(HTTPS + "/web/slow/0").body()).isEqualTo(late);
    } finally {
      released.complete(null);
      origin.stop(0);
      threads.shutdown();
    }
  }

  private static SecureClient client() throws Exception {
    return new SecureClient(folder.resolve("issuer.pem"));
  }

  private static String plain() {
    return "http://localhost:" + node.httpPort();
  }

  private static List<String> cookies(HttpResponse<String> answer) {
    return answer.headers().allValues("Set-Cookie");
  }

  private static boolean isSecure(String cookie) {
    return List.of(cookie.toLowerCase(Locale.ROOT).split("; *", -1))
        .containsAll(List.of("secure", "httponly", "samesite=lax"));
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
