package org.lamina.web.security;

import io.github.bucket4j.Bandwidth;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.lamina.node.access.FailureLimiter;

/**
 * Limits wrong passwords. Only an address that has sent some is ever held up, so nobody can lock a
 * user out from elsewhere. A right password forgives nothing: it may be another's at that address.
 */
final class LoginThrottle {
  static final int KEYS = 10_000;
  private static final int MOST_COUNTED = 100;

  private final FailureLimiter byUserAndAddress;
  private final FailureLimiter byAddress;
  private final FailureLimiter byUser;

  LoginThrottle(LongSupplier nanos) {
    byUserAndAddress = forgivingOneIn(Duration.ofMinutes(1), nanos);
    byAddress = forgivingOneIn(Duration.ofSeconds(6), nanos);
    byUser = forgivingOneIn(Duration.ofMinutes(1), nanos);
  }

  /** How long until this user may try from this address, rounded up; 0 for now. */
  synchronized long secondsToWait(String user, String address) {
    // While a user is guessed at from many addresses, each gets one try a minute, not ten at once.
    int tries = byUser.untilFewerThan(50, user).isZero() ? 10 : 1;
    return Math.max(
        seconds(byUserAndAddress.untilFewerThan(tries, pair(user, address))),
        seconds(byAddress.untilFewerThan(50, keyOf(address))));
  }

  synchronized void failed(String user, String address) {
    byUserAndAddress.failed(pair(user, address));
    byAddress.failed(keyOf(address));
    byUser.failed(user);
  }

  static String pair(String user, String address) {
    return keyOf(address) + " " + user;
  }

  private static String keyOf(String address) {
    return ReverseProxies.address(address).map(FailureLimiter::keyOf).orElse(address);
  }

  private static long seconds(Duration wait) {
    return wait.plusSeconds(1).minusNanos(1).toSeconds();
  }

  private static FailureLimiter forgivingOneIn(Duration period, LongSupplier nanos) {
    return new FailureLimiter(
        Bandwidth.builder().capacity(MOST_COUNTED).refillGreedy(1, period).build(), KEYS, nanos);
  }
}
