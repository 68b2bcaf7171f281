package org.lamina.e2e.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** Requests that hang, at either end, hold no thread of the node. */
@Timeout(300)
class SlowRequestsIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String FORM =
      "POST /login.xhtml HTTP/1.1|Host: n|Content-Type: application/x-www-form-urlencoded|";

  private static final String PLAYER = "/webjars/hls.js/1.4.12/dist/hls.min.js";

  private final WebOrigin origin = new WebOrigin();
  private final Node node = origin.node;
  private final Api api = node.api();
  private final List<Closeable> open = new ArrayList<>();
  private final List<String> registered = new ArrayList<>();

  SlowRequestsIT() throws IOException, InterruptedException {}

  @AfterEach
  void close() throws Exception {
    for (Closeable socket : open) {
      socket.close();
    }
    for (String name : registered) {
      api.delete("origins/" + name);
    }
    origin.close();
  }

  @Test
  void aThousandThatHangHoldUpNoOther() throws Exception {
    byte[] film = new byte[8_000_000];
    new Random(1).nextBytes(film);
    origin.serve("film", film);
    origin.serve("poster", "a poster".getBytes(ISO_8859_1));
    URI poster = URI.create(origin.at("poster"));
    URI segment =
        await()
            .atMost(Duration.ofMinutes(1))
            .pollInterval(Duration.ofSeconds(1))
            .until(this::firstSegmentOfANewViewing, SlowRequestsIT::isHit);
    byte[] media = get(segment).body();
    assertThat(get(URI.create(origin.at("film"))).body()).isEqualTo(film);
    get(poster);
    get(at("/login.xhtml"));
    ServerSocket silentWeb = silentOrigin("http");
    ServerSocket silentRtsp = silentOrigin("rtsp");
    int threads = threads();

    List<Socket> notReading = send(100, "GET /web/" + origin.name + "/film HTTP/1.0||");
    for (Socket reader : notReading) {
      assertThat(status(reader)).isEqualTo(200);
    }
    List<Socket> notReadingScripts = send(40, ("GET " + PLAYER + " HTTP/1.1|Host: n||").repeat(30));
    for (Socket reader : notReadingScripts) {
      assertThat(status(reader)).isEqualTo(200);
    }
    List<Socket> halfHeads = send(200, "GET /health/ready HTTP/1.1|Host: n|Acc");
    List<Socket> halfBodies = send(200, FORM + "Content-Length: 7||a=b");
    List<Socket> forWeb = send(300, "GET /web/" + registered.get(0) + "/# HTTP/1.1|Host: n||");
    for (int i = 0; i < 256; i++) {
      open.add(silentWeb.accept());
    }
    List<Socket> forHls =
        send(200, "GET /hls/" + registered.get(1) + "/#/index.m3u8 HTTP/1.1|Host: n||");
    open.add(silentRtsp.accept());

    assertThat(get(poster).headers().firstValue("Cache-Status").orElseThrow()).contains("hit");
    assertThat(get(segment).body()).isEqualTo(media);
    assertThat(get(firstSegmentOfANewViewing()).body()).isEqualTo(media);
    assertThat(get(at("/login.xhtml")).body()).asString(ISO_8859_1).contains("password");
    assertThat(api.get("/api/v1/cache").status()).isEqualTo(200);
    assertThat(api.get("/health/ready").status()).isEqualTo(200);
    assertThat(get(URI.create(origin.at("poster?cold"))).body()).isEqualTo(get(poster).body());
    // The server's and the adapter's pools may have grown to their fixed sizes.
    assertThat(threads() - threads).isLessThan(100);
    for (List<Socket> hanging : List.of(halfHeads, halfBodies, forWeb)) {
      assertThat(hanging)
          .allSatisfy(socket -> assertThat(socket.getInputStream().available()).isZero());
    }

    write(halfHeads.get(0), "ept: */*||");
    assertThat(status(halfHeads.get(0))).isEqualTo(200);
    write(halfBodies.get(0), "&c=d");
    assertThat(status(halfBodies.get(0))).isEqualTo(200);
    assertThat(notReading.get(0).getInputStream().readAllBytes()).isEqualTo(film);
    for (Closeable socket : open) {
      if (!forWeb.contains(socket) && !forHls.contains(socket)) {
        socket.close();
      }
    }
    for (List<Socket> waiting : List.of(forWeb, forHls)) {
      assertThat(waiting).allSatisfy(socket -> assertThat(status(socket)).isBetween(502, 504));
    }
  }

  @Test
  void aViewerWhoLeavesWhileTheOriginIsSilentEndsTheDownload() throws Exception {
    ServerSocket server = silentOrigin("http");
    Socket viewer = send(1, "GET /web/" + registered.get(0) + "/a HTTP/1.1|Host: n||").get(0);
    try (Socket download = server.accept()) {
      write(download, "HTTP/1.1 200 OK|Cache-Control: no-store|Content-Length: 9||");
      assertThat(status(viewer)).isEqualTo(200);
      viewer.close();
      try {
        download.getInputStream().readAllBytes();
      } catch (SocketException reset) {
        // The node has ended it either way.
      }
    }
    assertThat(node.log()).doesNotContain(registered.get(0) + "/a broke off");
  }

  @Test
  void pipelinedRequestsAreAnsweredInOrder() throws Exception {
    origin.serve("a", "<first>".getBytes(ISO_8859_1));
    origin.serve("b", "<second>".getBytes(ISO_8859_1));
    String request = "GET /web/" + origin.name + "/%s HTTP/1.1|Host: n|%s|";
    String both = request.formatted("a", "") + request.formatted("b", "Connection: close|");
    assertThat(send(1, both).get(0).getInputStream().readAllBytes())
        .asString(ISO_8859_1)
        .containsSubsequence("200 OK", "<first>", "200 OK", "<second>");
  }

  @Test
  void aConnectionGoesOnBetweenViewersRoutesAndTheContainer() throws Exception {
    origin.serve("a", "<first>".getBytes(ISO_8859_1));
    String object = " /web/" + origin.name + "/a HTTP/1.1|Host: n||";
    String all =
        ("GET" + object).repeat(100)
            + "GET /health/live HTTP/1.1|Host: n||"
            + ("HEAD" + object)
            + "GET /assets/lamina.svg HTTP/1.1|Host: n||"
            + "GET /hls/library/sample.mp4/index.m3u8 HTTP/1.1|Host: n|Connection: close||";

    String answers = new String(send(1, all).get(0).getInputStream().readAllBytes(), ISO_8859_1);

    assertThat(answers.split("HTTP/1.1 200 OK", -1)).hasSize(1 + 104);
    assertThat(answers.split("<first>", -1)).hasSize(1 + 100);
    assertThat(answers).containsSubsequence("<first>", "UP", "<svg", "#EXTM3U");
  }

  @Test
  void aConnectionThatHasAskedForHlsTakesAnyRequestNext() throws Exception {
    origin.serve("a", "<first>".getBytes(ISO_8859_1));
    String hls = "HEAD /hls/library/sample.mp4/index.m3u8 HTTP/1.1|Host: n||";
    Socket client = send(1, hls).get(0);
    assertThat(status(client)).isEqualTo(200);
    for (String next : List.of("/login.xhtml", "/web/" + origin.name + "/a")) {
      for (String request : List.of(hls, hls, "HEAD " + next + " HTTP/1.1|Host: n||", hls)) {
        write(client, request);
        assertThat(status(client)).isEqualTo(200);
      }
    }
    write(client, FORM + "Content-Length: 7||a=b");
    write(client, "&c=d");
    assertThat(status(client)).isEqualTo(200);
  }

  @Test
  void aStrangersBodyThatCannotBeCollectedIsRefused() throws Exception {
    for (String rest :
        List.of(
            "Content-Length: 70000||a=b",
            "Transfer-Encoding: chunked||11170|" + "a".repeat(66_000))) {
      assertThat(status(send(1, FORM + rest).get(0))).isEqualTo(413);
    }
  }

  /** An origin that takes connections and says nothing. */
  private ServerSocket silentOrigin(String scheme) throws IOException, InterruptedException {
    var server = new ServerSocket(0, 1000, InetAddress.getLoopbackAddress());
    server.setSoTimeout(120_000);
    open.add(server);
    String name = "silent-" + UUID.randomUUID();
    api.putOrigin(name, scheme + "://127.0.0.1:" + server.getLocalPort());
    registered.add(name);
    return server;
  }

  /** Sends a text on many connections; {@code #} stands for the connection's number. */
  private List<Socket> send(int count, String text) throws IOException {
    List<Socket> sockets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      var socket = new Socket();
      open.add(socket);
      socket.setReceiveBufferSize(65_536);
      socket.setSoTimeout(120_000);
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), node.httpPort()));
      write(socket, text.replace("#", Integer.toString(i)));
      sockets.add(socket);
    }
    return sockets;
  }

  /** {@code |} ends a line. */
  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.replace("|", "\r\n").getBytes(ISO_8859_1));
  }

  /** Reads a response's head. */
  private static int status(Socket socket) throws IOException {
    var head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = socket.getInputStream().read();
      assertThat(next).as("after %s", head).isNotNegative();
      head.append((char) next);
    }
    return Integer.parseInt(head.substring(9, 12));
  }

  private int threads() {
    long pid = node.process("server").findAny().orElseThrow().pid();
    return new File("/proc/" + pid + "/task").list().length;
  }

  private URI at(String path) {
    return URI.create("http://127.0.0.1:" + node.httpPort() + path);
  }

  private URI firstSegmentOfANewViewing() throws Exception {
    return firstAddressIn(firstAddressIn(at("/hls/library/sample.mp4/index.m3u8")));
  }

  private static boolean isHit(URI segment) {
    return CLIENT
        .sendAsync(HttpRequest.newBuilder(segment).build(), BodyHandlers.discarding())
        .join()
        .headers()
        .allValues("Lamina-Cache")
        .contains("hit");
  }

  private static URI firstAddressIn(URI playlist) throws Exception {
    String text = new String(get(playlist).body(), ISO_8859_1);
    return playlist.resolve(
        text.lines().filter(line -> !line.startsWith("#")).findFirst().orElseThrow());
  }

  private static HttpResponse<byte[]> get(URI address) throws Exception {
    var response = CLIENT.send(HttpRequest.newBuilder(address).build(), BodyHandlers.ofByteArray());
    assertThat(response.statusCode()).as("%s", address).isEqualTo(200);
    return response;
  }
}
