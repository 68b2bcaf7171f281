package org.lamina.lab.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFetcherTest {
  private static final Map<String, String> SIGNED_IN = Map.of("LAMINA_ADMIN_PASSWORD", "secret");

  private HttpServer server;
  private URI node;

  /** Echoes the address that was asked for. */
  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    String admin = "Basic " + Base64.getEncoder().encodeToString("admin:secret".getBytes(UTF_8));
    server.createContext(
        "/",
        exchange -> {
          String asked = exchange.getRequestURI().toString();
          boolean unknown = asked.contains("nowhere");
          byte[] body = (unknown ? "{\"detail\": \"no such origin\"}" : asked).getBytes(UTF_8);
          boolean allowed = admin.equals(exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.sendResponseHeaders(allowed ? (unknown ? 404 : 200) : 401, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    node = URI.create("http://localhost:" + server.getAddress().getPort() + "/");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void asksForOneOriginSinceATime() throws Exception {
    assertThat(new HistoryFetcher(node, SIGNED_IN).fetch("a&b", Instant.EPOCH))
        .asString(UTF_8)
        .isEqualTo("/api/v1/reports/history.csv?origin=a%26b&since=1970-01-01T00%3A00%3A00Z");
  }

  @Test
  void findsThePasswordInTheHome(@TempDir Path home) throws Exception {
    HistoryFetcher report = new HistoryFetcher(node, Map.of("LAMINA_HOME", home.toString()));
    assertThatThrownBy(() -> report.fetch(null, null))
        .hasMessageContaining("no password for admin");

    Files.writeString(
        Files.createDirectory(home.resolve("secrets")).resolve("admin-password"), "secret\n");

    assertThat(report.fetch(null, null)).asString(UTF_8).isEqualTo("/api/v1/reports/history.csv");
  }

  @Test
  void namesTheCauseOfARefusal() {
    assertThatThrownBy(
            () ->
                new HistoryFetcher(node, Map.of("LAMINA_ADMIN_PASSWORD", "wrong"))
                    .fetch(null, null))
        .hasMessageContaining("refused the password");
    assertThatThrownBy(() -> new HistoryFetcher(node, SIGNED_IN).fetch("nowhere", null))
        .hasMessageEndingWith("404: no such origin");
  }
}
