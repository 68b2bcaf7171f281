package org.lamina.adapter.jca;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionEvent;
import jakarta.resource.spi.ConnectionEventListener;
import jakarta.resource.spi.ConnectionManager;
import jakarta.resource.spi.InvalidPropertyException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.media.Refusal;

class RtspResourceAdapterTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final FakeContainer container = new FakeContainer();
  private final RtspResourceAdapter adapter = new RtspResourceAdapter();
  private final RtspActivationSpec spec = new RtspActivationSpec();
  private final List<Object> returnedToPool = new ArrayList<>();
  private PooledConnections connections;
  private int port;

  @BeforeEach
  void start(@TempDir Path cache) throws Exception {
    try (var free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    spec.setBind(LOOPBACK.getHostAddress());
    spec.setPort(Integer.toString(port));
    spec.setCacheDirectory(cache.toString());
    adapter.start(container.context());
    var factory = new RtspManagedConnectionFactory();
    factory.setResourceAdapter(adapter);
    ConnectionManager pool =
        (from, request) -> {
          var connection = from.createManagedConnection(null, request);
          connection.addConnectionEventListener(
              FakeContainer.fake(
                  ConnectionEventListener.class,
                  (proxy, method, event) ->
                      returnedToPool.add(((ConnectionEvent) event[0]).getConnectionHandle())));
          return connection.getConnection(null, request);
        };
    connections = (PooledConnections) factory.createConnectionFactory(pool);
  }

  @AfterEach
  void everyThreadAndEndpointIsGivenBack() {
    adapter.stop();
    await().until(() -> container.threads.stream().noneMatch(Thread::isAlive));
    assertThat(container.endpointsOpen).hasValue(0);
  }

  @Test
  void aRequestReachesTheBeanWithTheApplicationsClassLoader() throws Exception {
    var loader = new AtomicReference<ClassLoader>();
    container.bean =
        (proxy, method, arguments) -> {
          loader.set(Thread.currentThread().getContextClassLoader());
          throw new Refusal(Refusal.Kind.NOT_FOUND, "no such origin");
        };
    adapter.endpointActivation(container.factory, spec);
    assertThat(describe()).startsWith("RTSP/1.0 503");

    try (RtspConnection connection = connections.getConnection()) {
      connection.admitViewers();
    }

    assertThat(describe()).startsWith("RTSP/1.0 404");
    assertThat(loader).hasValue(FakeContainer.class.getClassLoader());
  }

  @Test
  void aConnectionOutlivesActivations() throws Exception {
    try (RtspConnection connection = connections.getConnection()) {
      assertThatIllegalStateException().isThrownBy(connection::inventory);
      for (int round = 0; round < 2; round++) {
        adapter.endpointActivation(container.factory, spec);
        assertThat(connection.inventory()).isEmpty();
        adapter.endpointDeactivation(container.factory, spec);
        assertThatThrownBy(this::describe).isInstanceOf(ConnectException.class);
      }
    }
  }

  @Test
  void aClosedConnectionReturnsToThePoolOnceAndTakesNoCommand() throws Exception {
    adapter.endpointActivation(container.factory, spec);
    RtspConnection connection = connections.getConnection();

    connection.close();
    connection.close();

    assertThat(returnedToPool).containsExactly(connection);
    assertThatIllegalStateException()
        .isThrownBy(connection::deliveries)
        .withMessageContaining("closed");
  }

  @Test
  void closingTheFactoryClosesThePortBeforeTheDeactivation() throws Exception {
    adapter.endpointActivation(container.factory, spec);

    connections.close();

    assertThatThrownBy(this::describe).isInstanceOf(ConnectException.class);
    try (RtspConnection connection = connections.getConnection()) {
      assertThat(connection.deliveries()).isEmpty();
    }
  }

  @Test
  void aTakenPortFailsTheActivation() throws IOException {
    try (var taken = new ServerSocket(port, 1, LOOPBACK)) {
      assertThatThrownBy(() -> adapter.endpointActivation(container.factory, spec))
          .isInstanceOf(ResourceException.class)
          .hasMessageContaining(":" + taken.getLocalPort());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', 8554, /cache, bind",
    "127.0.0.1, 0, /cache, port",
    "127.0.0.1, 65536, /cache, port",
    "127.0.0.1, ${MPCONFIG=lamina.rtsp.port}, /cache, port",
    "127.0.0.1, 8554, cache, cacheDirectory",
    "127.0.0.1, 8554, '', cacheDirectory"
  })
  void aBadPropertyIsNamed(String bind, String number, String cache, String property) {
    spec.setBind(bind);
    spec.setPort(number);
    spec.setCacheDirectory(cache);

    assertThatThrownBy(() -> adapter.endpointActivation(container.factory, spec))
        .isInstanceOf(InvalidPropertyException.class)
        .hasMessageStartingWith(property + " must be");
    assertThat(container.threads).isEmpty();
  }

  @Test
  void offloadIsOffUnlessItIsAskedFor() throws InvalidPropertyException {
    assertThat(spec.settings().udpOffload()).isFalse();
    spec.setUdpOffload("true");
    assertThat(spec.settings().udpOffload()).isTrue();
    spec.setUdpOffload("yes");
    assertThatThrownBy(spec::validate)
        .hasMessage("LAMINA_UDP_OFFLOAD must be true or false, not 'yes'");
  }

  private String describe() throws IOException {
    try (var socket = new Socket(LOOPBACK, port)) {
      socket.setSoTimeout(10_000);
      String request = "DESCRIBE rtsp://127.0.0.1/library/a.mp4 RTSP/1.0\r\nCSeq: 1\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(US_ASCII));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
          .readLine();
    }
  }
}
