package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpsSettingsTest {
  private final Map<String, String> given =
      new HashMap<>(
          Map.of(Https.PORT, "8443", Https.CERTIFICATE, "/site.pem", Https.KEY, "/site.key"));

  @Test
  void aCertificateAloneOpensNoPort() throws Failure {
    given.remove(Https.PORT);
    assertThat(read().https()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "LAMINA_HTTPS_PORT, 65536, LAMINA_HTTPS_PORT must be a port",
    "LAMINA_HTTPS_PORT, 8080, LAMINA_HTTP_PORT and LAMINA_HTTPS_PORT are both 8080",
    "LAMINA_RTSPS_PORT, 8443, LAMINA_RTSPS_PORT and LAMINA_HTTPS_PORT are both 8443",
    "LAMINA_TLS_CERTIFICATE, '', HTTPS needs LAMINA_TLS_CERTIFICATE",
    "LAMINA_TLS_KEY, site.key, HTTPS needs LAMINA_TLS_KEY: the absolute path",
    "LAMINA_HTTP_LOOPBACK, yes, LAMINA_HTTP_LOOPBACK must be true or false"
  })
  void aBadSettingIsNamed(String name, String value, String message) {
    given.put(name, value);
    assertThatThrownBy(this::read).isInstanceOf(Failure.class).hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource({
    "0.0.0.0, '', 0.0.0.0",
    "0.0.0.0, true, 127.0.0.1",
    "192.0.2.1, false, 192.0.2.1",
    "192.0.2.1, true, 127.0.0.1",
    "::1, true, 0:0:0:0:0:0:0:1"
  })
  void thePlainPortAloneIsConfinedOnRequest(String bind, String confined, String plain)
      throws Exception {
    given.putAll(Map.of("LAMINA_BIND", bind, "LAMINA_HTTP_LOOPBACK", confined));
    Settings member = read().ofMember(1);

    assertThat(member.httpBind().getHostAddress()).isEqualTo(plain);
    assertThat(member.bind()).isEqualTo(InetAddress.getAllByName(bind)[0]);
  }

  @ParameterizedTest
  @CsvSource({"'', 8443", "8081, 8444", "80, 443"})
  void offLoopbackThereIsHttpsWithNothingSet(String httpPort, int httpsPort) throws Failure {
    given.clear();
    given.putAll(
        Map.of("LAMINA_BIND", "0.0.0.0", "LAMINA_HOME", "/h", "LAMINA_HTTP_PORT", httpPort));

    assertThat(read().https()).isEqualTo(new OwnCertificate(Path.of("/h")).at(httpsPort));
  }

  @Test
  void eachMemberHasTlsPortsOfItsOwn() throws Failure {
    given.put(Settings.RTSPS_PORT, "8322");
    Settings third = read().ofMember(2);

    assertThat(third.rtspsPort()).isEqualTo(8324);
    assertThat(third.https())
        .isEqualTo(new Https(8445, Path.of("/site.pem"), Path.of("/site.key")));
  }

  @Test
  void aTakenPortIsNamed() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (var taken = new ServerSocket(0, 1, loopback)) {
      var https = new Https(taken.getLocalPort(), Path.of("/site.pem"), Path.of("/site.key"));
      // The other ports are 0, which is always free.
      var settings =
          new Settings(
              Path.of("/"),
              loopback,
              0,
              0,
              loopback,
              null,
              https,
              null,
              null,
              OriginFlags.NONE,
              List.of(),
              null);

      assertThatThrownBy(() -> new Ports(settings))
          .isInstanceOf(Failure.class)
          .hasMessageStartingWith("LAMINA_HTTPS_PORT: cannot listen on port " + https.port());
    }
  }

  private Settings read() throws Failure {
    return Settings.read(given, List.of());
  }
}
