package org.lamina.node.webcache.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.HeaderFields;

/** The client on a socket, before an origin that answers with the test's own bytes. */
@Timeout(120)
class WebClientTest implements DownloadBudget {
  private static final String OK = "200 OK|Content-Length: 2||ok";

  private static final ByteSpan ALL = new ByteSpan(0, ByteSpan.UNKNOWN);

  private final WebClient client =
      new WebClient(Clock.systemUTC(), null, ForkJoinPool.commonPool());
  private final ServerSocket server = new ServerSocket(0, 500, InetAddress.getLoopbackAddress());
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<Integer> paid = new CopyOnWriteArrayList<>();
  private Credentials login;

  WebClientTest() throws IOException {}

  @Override
  public OptionalLong bitsPerSecond() {
    return OptionalLong.of(1_000_000);
  }

  @Override
  public CompletableFuture<Void> take(int bytes) {
    paid.add(bytes);
    return completedFuture(null);
  }

  @AfterEach
  void close() throws IOException {
    client.close();
    server.close();
  }

  @Test
  void theTargetGoesAsItIsAndARedirectIsNotFollowed() throws IOException {
    answer(request -> "302 Found|Location: /elsewhere|Content-Length: 2||no");
    assertThat(fetch("/a%2fb/./ä|?q=%zz+{}")).isEqualTo("no");
    assertThat(requests)
        .singleElement()
        .asString()
        .startsWith("GET /pub//a%2fb/./ä|?q=%zz+{} HTTP/1.1")
        .doesNotContain("Upgrade", "Accept-Encoding");
  }

  @Test
  void everyByteIsPaidForInSmallChunks() throws IOException {
    answer(request -> "200 OK|Content-Length: 100000||" + "x".repeat(100_000));
    assertThat(fetch("a")).hasSize(100_000);
    assertThat(paid).allMatch(bytes -> bytes <= 4096);
    assertThat(paid.stream().mapToInt(bytes -> bytes).sum()).isBetween(100_000, 100_100);
  }

  @Test
  void basicIsSentUnaskedOnceTheOriginHasAskedForIt() throws IOException {
    login = new Credentials("node", "pä:ss");
    String right = "Basic " + Base64.getEncoder().encodeToString("node:pä:ss".getBytes(UTF_8));
    answer(request -> request.contains(right) ? OK : challenge("Basic realm=\"r\""));
    assertThat(fetch("a") + fetch("b")).isEqualTo("okok");
    assertThat(requests).hasSize(3);
  }

  @Test
  void anOriginThatAsksForDigestNeverSeesThePassword() throws IOException {
    login = new Credentials("node", "secret");
    String challenge = challenge("Digest realm=\"r\", nonce=\"n\"");
    answer(request -> request.contains("Digest username=\"node\"") ? OK : challenge);
    assertThat(fetch("a?b") + fetch("c")).isEqualTo("okok");
    assertThat(requests).noneMatch(request -> request.contains("Basic"));
    assertThat(requests.get(1)).contains("uri=\"/pub/a?b\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "200 OK|Content-Length: 9||short",
        "200 OK|Content-Length: 2|Content-Length: 3||abc",
        "200 OK|Transfer-Encoding: chunked||2|ab|",
        "206 Part|Content-Length: 2||ab",
        "206 Part|Content-Range: bytes 0-8/9|Content-Length: 2||ab",
        "206 Part|Content-Range: bytes 0-1/9|Content-Length: 3||abc",
        "206 Part|Content-Range: bytes 8-9/9|Content-Length: 2||ab",
        "2oo OK||"
      })
  void aResponseThatContradictsItselfFails(String response) {
    answer(request -> response);
    assertThatIOException().isThrownBy(() -> fetch("a"));
  }

  @Test
  void aBodyIsReadNoFurtherThanItIsWantedAndClosingEndsItsConnection() throws IOException {
    CompletableFuture<Download> answer = send("/pub", "a");
    try (Socket socket = server.accept()) {
      var written = new AtomicLong();
      var writing =
          CompletableFuture.runAsync(
              () ->
                  assertThatIOException()
                      .isThrownBy(
                          () -> {
                            socket.setSendBufferSize(8192);
                            socket.getInputStream().read();
                            var out = socket.getOutputStream();
                            out.write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
                            while (true) {
                              out.write(new byte[1000]);
                              written.addAndGet(1000);
                            }
                          }),
              task -> new Thread(task).start());
      try (Download download = answer.join()) {
        while (download.position() < 2_000_000) {
          download.read(ALL).join();
          assertThat(written.get() - download.position()).isLessThan(200_000);
        }
      }
      writing.join();
    }
  }

  @Test
  void aSilentOriginHoldsOnlyItsOwnConnections() throws IOException {
    List<Socket> silent = new ArrayList<>();
    var waiting = IntStream.range(0, 257).mapToObj(i -> send("/silent", "" + i)).toList();
    for (int i = 0; i < 256; i++) {
      silent.add(server.accept());
    }
    answer(request -> OK);
    assertThat(fetch("a")).isEqualTo("ok");
    assertThat(waiting).noneMatch(CompletableFuture::isDone);

    silent.get(0).getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
    ((Download) CompletableFuture.anyOf(waiting.toArray(CompletableFuture[]::new)).join()).close();
    assertThat(waiting.get(256).join().head().status()).isEqualTo(200);
    for (Socket socket : silent) {
      socket.close();
    }
  }

  private static String challenge(String scheme) {
    return "401 No|WWW-Authenticate: " + scheme + "|Content-Length: 0||";
  }

  private CompletableFuture<Download> send(String base, String path) {
    var url = URI.create("http://127.0.0.1:" + server.getLocalPort() + base);
    return client
        .addressOf(new Upstream(url, login, Upstream.Transport.TCP, Dialect.PLAIN), path, this)
        .send("GET", HeaderFields.NONE);
  }

  private String fetch(String path) throws IOException {
    try (Download download = send("/pub", path).join()) {
      var text = new StringBuilder();
      for (var piece = download.read(ALL).join();
          piece.isPresent();
          piece = download.read(ALL).join()) {
        text.append(ISO_8859_1.decode(piece.get()));
      }
      return text.toString();
    } catch (CompletionException e) {
      throw (IOException) e.getCause();
    }
  }

  /** In a response, {@code |} ends a line. Each connection is closed unannounced after one. */
  private void answer(UnaryOperator<String> origin) {
    new Thread(
            () -> {
              while (!server.isClosed()) {
                try (Socket socket = server.accept()) {
                  var in =
                      new BufferedReader(
                          new InputStreamReader(socket.getInputStream(), ISO_8859_1));
                  String request =
                      in.lines()
                          .takeWhile(line -> !line.isEmpty())
                          .collect(Collectors.joining("\n"));
                  requests.add(request);
                  String response = "HTTP/1.1 " + origin.apply(request).replace("|", "\r\n");
                  socket.getOutputStream().write(response.getBytes(ISO_8859_1));
                } catch (IOException e) {
                  // The test is over, or the client has hung up.
                }
              }
            })
        .start();
  }
}
