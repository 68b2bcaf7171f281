package org.lamina.adapter.delivery.rtsp.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AddressLimitsTest {
  private static final InetAddress ONE = InetAddress.getLoopbackAddress();

  private long now;
  private final AddressLimits addressLimits = new AddressLimits(() -> now);

  @Test
  void anAddressAtItsLimitGetsAConnectionWhenItHasClosedOne() throws Exception {
    for (int i = 0; i < AddressLimits.MAX_CONNECTIONS; i++) {
      assertThat(addressLimits.arrived(ONE)).isEmpty();
    }
    assertThat(addressLimits.arrived(ONE).orElseThrow()).hasMessageContaining("5000 connections");
    assertThat(addressLimits.arrived(InetAddress.getByName("127.0.0.2"))).isEmpty();
    addressLimits.left(ONE);
    assertThat(addressLimits.arrived(ONE)).isEmpty();
  }

  @Test
  void afterItsBurstAnAddressHasSoManyRequestsASecond() {
    assertThat(granted()).isEqualTo(AddressLimits.BURST);
    now += 1_000_000_000;
    assertThat(granted()).isEqualTo(AddressLimits.REQUESTS_A_SECOND);
  }

  private long granted() {
    return Stream.generate(() -> addressLimits.asked(ONE)).takeWhile(Optional::isEmpty).count();
  }
}
