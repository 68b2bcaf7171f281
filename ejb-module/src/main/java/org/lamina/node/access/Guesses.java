package org.lamina.node.access;

import io.github.bucket4j.Bandwidth;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.BooleanSupplier;

/** Limits viewers' wrong passwords by address, so that nobody can lock an account's owner out. */
final class Guesses {
  static final int FOR_AN_ACCOUNT = 10;
  static final int FOR_ALL_ACCOUNTS = 100;
  static final Duration WINDOW = Duration.ofMinutes(5);
  private static final int MAX_COUNTS = 50_000;
  private static final int MAX_NAME = 65;

  enum Outcome {
    RIGHT,
    WRONG,
    NOT_TRIED
  }

  /** The time of the check that is under way. */
  private Instant now = Instant.EPOCH;

  private final FailureLimiter wrong =
      new FailureLimiter(
          Bandwidth.builder()
              .capacity(FOR_ALL_ACCOUNTS)
              .refillIntervally(FOR_ALL_ACCOUNTS, WINDOW)
              .build(),
          MAX_COUNTS,
          () -> ChronoUnit.NANOS.between(Instant.EPOCH, now));

  /** Checks and counts in one step, so that guesses side by side gain nothing. */
  synchronized Outcome check(InetAddress from, String account, Instant at, BooleanSupplier right) {
    now = at;
    String address = FailureLimiter.keyOf(from);
    String pair = address + " " + account.substring(0, Math.min(account.length(), MAX_NAME));
    if (!wrong.untilFewerThan(FOR_AN_ACCOUNT, pair).isZero()
        || !wrong.untilFewerThan(FOR_ALL_ACCOUNTS, address).isZero()) {
      return Outcome.NOT_TRIED;
    }
    if (right.getAsBoolean()) {
      return Outcome.RIGHT;
    }
    wrong.failed(pair);
    wrong.failed(address);
    return Outcome.WRONG;
  }
}
