package org.lamina.web.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReverseProxiesTest {
  @ParameterizedTest
  @CsvSource({
    "10.0.0.1, 192.0.2.7, 192.0.2.7",
    "10.0.0.1, 127.0.0.1 192.0.2.7, 192.0.2.7",
    "10.0.0.1, 192.0.2.7 10.1.2.3, 192.0.2.7",
    "10.0.0.1, 192.0.2.7:4711, 192.0.2.7",
    "0:0:0:0:0:0:0:1, [2001:db8::7]:4711, 2001:db8:0:0:0:0:0:7",
    "10.0.0.1, 127.0.0.1 unknown, 0.0.0.0",
    "10.0.0.1, localhost, 0.0.0.0",
    "192.0.2.7, 127.0.0.1, 192.0.2.7"
  })
  void theClientIsTheLastHopThatIsNotTrusted(String nearest, String forwarded, String client) {
    var proxies = new ReverseProxies("10.0.0.1, 10.1.0.0/16 ::1");

    assertThat(proxies.client(nearest, List.of(forwarded.split(" ", -1)))).isEqualTo(client);
  }

  @Test
  void aWrongSettingIsNamed() {
    assertThatThrownBy(() -> new ReverseProxies("proxy.example"))
        .hasMessageStartingWith("LAMINA_TRUSTED_PROXIES, in \"proxy.example\"");
  }
}
