package org.lamina.adapter.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.engine.Engine;
import org.lamina.adapter.engine.EngineSettings;
import org.lamina.adapter.engine.Listeners;
import org.lamina.adapter.rtsp.Headers;

/** Two engines, and between them a relay that may end TLS with a certificate of its own. */
@Execution(ExecutionMode.SAME_THREAD)
class PeerTlsTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String SECRET = "of both";

  /** By the peer's name: "connected", or why it is not. */
  private static final Map<String, CompletableFuture<String>> OUTCOMES = new ConcurrentHashMap<>();

  private static Engine server;
  private static Engine client;
  private static SSLContext strangers;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    server = engine(folder.resolve("server"));
    client = engine(folder.resolve("client"));
    server.peers().use(List.of(new Peer("client", url(client.address().getPort()), SECRET, null)));
    strangers = SSLContext.getInstance("TLSv1.3");
    strangers.init(
        PeerKey.generate().getKeyManagers(),
        InsecureTrustManagerFactory.INSTANCE.getTrustManagers(),
        null);
    outcome("client").get(1, MINUTES);
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void aRelayThatReadsAlongFailsTheProof() throws Exception {
    try (var relay = new Relay()) {
      relay.reading = true;

      assertThat(register("read", relay)).contains("refuses the secret");
      assertThatThrownBy(() -> client.ping(relay.origin()))
          .hasMessageContaining("is not connected");
    }
  }

  @Test
  void aSessionAtAParentTakesOnlyTheCertificateThatWasProved() throws Exception {
    try (var relay = new Relay()) {
      assertThat(register("parent", relay)).isEqualTo("connected");
      client.ping(relay.origin());

      relay.reading = true;
      assertThatThrownBy(() -> client.ping(relay.origin()))
          .hasMessageContaining("not the node that has proved");
    }
  }

  @Test
  void aGreetingInClearIsToldToUpgrade() throws IOException {
    String hello = PeerGreeting.from(PeerGreeting.token()).format();
    try (var old = new Socket(LOOPBACK, server.address().getPort())) {
      old.setSoTimeout(60_000);
      old.getOutputStream()
          .write(
              PeerMethod.HELLO
                  .request(1, hello, new Headers())
                  .encode()
                  .toString(UTF_8)
                  .getBytes(UTF_8));

      assertThat(new String(old.getInputStream().readAllBytes(), UTF_8))
          .startsWith("RTSP/1.0 403")
          .contains("peers speak only TLS: upgrade");
    }
  }

  private static String register(String name, Relay relay) throws Exception {
    client.peers().use(List.of(new Peer(name, relay.origin().url(), SECRET, null)));
    return outcome(name).get(1, MINUTES);
  }

  private static CompletableFuture<String> outcome(String peer) {
    return OUTCOMES.computeIfAbsent(peer, absent -> new CompletableFuture<>());
  }

  private static URI url(int port) {
    return URI.create("rtsp://127.0.0.1:" + port);
  }

  private static Engine engine(Path cache) throws IOException {
    var beans =
        (PeerListener)
            Proxy.newProxyInstance(
                PeerListener.class.getClassLoader(),
                new Class<?>[] {PeerListener.class},
                (self, method, arguments) -> {
                  if (method.getName().equals("peerConnected")) {
                    outcome((String) arguments[0]).complete("connected");
                  } else if (method.getName().equals("peerLost")) {
                    outcome((String) arguments[0]).complete((String) arguments[1]);
                  }
                  return null;
                });
    Engine engine =
        new Engine(
            new EngineSettings(new InetSocketAddress(LOOPBACK, 0), cache, null, null, null, false),
            task -> new Thread(task).start(),
            new Listeners(null, null, null, null, beans));
    engine.admitViewers();
    return engine;
  }

  private static final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 10, LOOPBACK);

    /** Whether it decrypts the connections that come from now on. */
    volatile boolean reading;

    Relay() throws IOException {
      spawn(this::accept);
    }

    Upstream origin() {
      return new Upstream(
          url(listener.getLocalPort()), null, Upstream.Transport.TCP, Dialect.PLAIN);
    }

    private long accept() throws IOException {
      while (true) {
        Socket near = listener.accept();
        Socket far = new Socket(LOOPBACK, server.address().getPort());
        if (reading) {
          join(strangers.getSocketFactory().createSocket(near, null, true), asPeer(far));
        } else {
          join(near, far);
        }
      }
    }

    private static Socket asPeer(Socket plain) throws IOException {
      var tls =
          (SSLSocket) strangers.getSocketFactory().createSocket(plain, null, plain.getPort(), true);
      SSLParameters parameters = tls.getSSLParameters();
      parameters.setServerNames(List.of(new SNIHostName(PeerTls.SERVER_NAME)));
      tls.setSSLParameters(parameters);
      return tls;
    }

    private static void join(Socket near, Socket far) {
      spawn(() -> copy(near, far));
      spawn(() -> copy(far, near));
    }

    private static long copy(Socket from, Socket to) throws IOException {
      try (to) {
        return from.getInputStream().transferTo(to.getOutputStream());
      }
    }

    /** It ends, perhaps with an exception, when a socket closes. */
    private static void spawn(Callable<Long> work) {
      Thread thread = new Thread(new FutureTask<>(work));
      thread.setDaemon(true);
      thread.start();
    }

    @Override
    public void close() throws IOException {
      listener.close();
    }
  }
}
