package org.lamina.node.webcache.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import javax.net.ssl.SSLException;
import org.apache.hc.core5.ssl.SSLContexts;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;

/** An https origin whose certificate is its own, for the name localhost. */
class TrustTest {
  private static final String STORE = "javax.net.ssl.trustStore";
  private static final String DOMAIN = "com.sun.aas.instanceRoot";

  @TempDir static Path folder;
  private static Path keys;
  private static HttpsServer server;

  @BeforeAll
  static void start() throws Exception {
    keys = folder.resolve("keys.p12");
    String options =
        "-genkeypair -keyalg EC -dname CN=o -ext san=dns:localhost -storepass changeit";
    var keytool =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin/keytool").toString(),
            "-keystore",
            keys.toString());
    keytool.command().addAll(List.of(options.split(" ", -1)));
    assertThat(keytool.start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(
            SSLContexts.custom().loadKeyMaterial(keys.toFile(), password, password).build()));
    server.createContext("/", exchange -> exchange.sendResponseHeaders(204, -1));
    server.start();
  }

  @AfterAll
  static void stop() {
    server.stop(0);
  }

  @AfterEach
  void forget() {
    System.clearProperty(STORE);
    System.clearProperty(DOMAIN);
  }

  @Test
  void anUnknownCertificateIsRefused() {
    assertThatExceptionOfType(SSLException.class).isThrownBy(() -> status("localhost"));
  }

  @Test
  void aTrustedOneHoldsForItsNameAlone() throws IOException {
    System.setProperty(STORE, keys.toString());
    assertThat(status("localhost")).isEqualTo(204);
    assertThatExceptionOfType(SSLException.class).isThrownBy(() -> status("127.0.0.1"));
  }

  @Test
  void theStoreThatPayaraComesWithIsNotTrusted() {
    System.setProperty(STORE, keys.toString());
    System.setProperty(DOMAIN, folder.toString());
    assertThatExceptionOfType(SSLException.class).isThrownBy(() -> status("localhost"));
  }

  private int status(String host) throws IOException {
    var url = URI.create("https://" + host + ":" + server.getAddress().getPort());
    try (var client = new WebClient(Clock.systemUTC(), null, Runnable::run)) {
      return client.status(new Upstream(url, null, Upstream.Transport.TCP, Dialect.PLAIN), "a");
    }
  }
}
