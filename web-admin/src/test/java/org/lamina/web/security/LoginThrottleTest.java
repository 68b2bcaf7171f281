package org.lamina.web.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoginThrottleTest {
  private long now = -1000;
  private final LoginThrottle throttle = new LoginThrottle(() -> TimeUnit.SECONDS.toNanos(now));

  @Test
  void afterTenWrongPasswordsThereIsOneTryAMinute() {
    fail(9, "ada", "192.0.2.1");
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isZero();
    fail(1, "ada", "192.0.2.1");
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isEqualTo(60);
    assertThat(throttle.secondsToWait("bob", "192.0.2.1")).isZero();
    now += 60;
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isZero();
    fail(1, "ada", "192.0.2.1");
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isEqualTo(60);
  }

  @Test
  void anAddressCannotTryNameAfterName() {
    for (int user = 0; user < 50; user++) {
      fail(1, "user" + user, "192.0.2.1");
    }
    assertThat(throttle.secondsToWait("another", "192.0.2.1")).isEqualTo(6);
  }

  @Test
  void manyAddressesGetOneTryEachAndLockNobodyOut() {
    for (int host = 0; host < 50; host++) {
      fail(1, "admin", "192.0.2." + host);
    }
    assertThat(throttle.secondsToWait("admin", "192.0.2.7")).isEqualTo(60);
    assertThat(throttle.secondsToWait("admin", "198.51.100.1")).isZero();
  }

  @Test
  void anIpv6NetworkIsOneAddress() {
    fail(10, "ada", "2001:db8:0:1:0:0:0:1");
    assertThat(throttle.secondsToWait("ada", "2001:db8:0:1::2")).isPositive();
    assertThat(throttle.secondsToWait("ada", "2001:db8:0:2::1")).isZero();
  }

  @Test
  void itForgetsTheOldestWhenItIsFull() {
    fail(10, "ada", "192.0.2.1");
    for (int other = 0; other < LoginThrottle.KEYS; other++) {
      fail(1, "user" + other, "10.0." + other / 256 + "." + other % 256);
    }
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isZero();
  }

  @Test
  void busyKeysDoNotCrowdOutANewOne() {
    for (int other = 0; other < LoginThrottle.KEYS + 500; other++) {
      if (other == LoginThrottle.KEYS) {
        fail(10, "ada", "192.0.2.1");
      }
      fail(
          other < LoginThrottle.KEYS ? 15 : 1,
          "user" + other,
          "10.0." + other / 256 + "." + other % 256);
    }
    assertThat(throttle.secondsToWait("ada", "192.0.2.1")).isPositive();
  }

  @Test
  void itRemembersNoMoreThanItsNumberOfKeys() {
    List<String> users =
        IntStream.range(0, LoginThrottle.KEYS + 100).mapToObj(n -> "user" + n).toList();
    IntFunction<String> address = n -> "10.0." + n / 256 + "." + n % 256;
    for (int n = 0; n < users.size(); n++) {
      fail(10, users.get(n), address.apply(n));
    }

    assertThat(
            IntStream.range(0, users.size())
                .filter(n -> throttle.secondsToWait(users.get(n), address.apply(n)) > 0))
        .hasSize(LoginThrottle.KEYS);
  }

  @Test
  void theSpellingsOfANameAreOneUser() {
    assertThat(Logins.canonical(" Ａda\u00a0 Byron ")).isEqualTo("ada byron");
  }

  private void fail(int times, String user, String address) {
    for (int time = 0; time < times; time++) {
      throttle.failed(user, address);
    }
  }
}
