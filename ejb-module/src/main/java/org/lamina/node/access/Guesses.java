package org.lamina.node.access;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Counts wrong passwords by their source, so that nobody can lock an account's owner out from
 * elsewhere. An IPv6 source is a /64, all of which one host can use.
 */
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

  private record Count(Instant until, int wrong) {}

  /** The oldest first. */
  private final Map<String, Count> counts = new LinkedHashMap<>();

  /** Checks and counts in one step, so that guesses side by side gain nothing. */
  synchronized Outcome check(InetAddress from, String account, Instant now, BooleanSupplier right) {
    forget(now);
    byte[] address = from.getAddress();
    String source = HexFormat.of().formatHex(address, 0, Math.min(8, address.length));
    String pair = source + " " + account.substring(0, Math.min(account.length(), MAX_NAME));
    if (wrong(pair) >= FOR_AN_ACCOUNT || wrong(source) >= FOR_ALL_ACCOUNTS) {
      return Outcome.NOT_TRIED;
    }
    if (right.getAsBoolean()) {
      return Outcome.RIGHT;
    }
    for (String key : List.of(pair, source)) {
      counts.merge(
          key, new Count(now.plus(WINDOW), 1), (old, one) -> new Count(old.until, old.wrong + 1));
    }
    return Outcome.WRONG;
  }

  private int wrong(String key) {
    Count count = counts.get(key);
    return count == null ? 0 : count.wrong;
  }

  private void forget(Instant now) {
    var oldest = counts.values().iterator();
    while (oldest.hasNext() && (!oldest.next().until.isAfter(now) || counts.size() > MAX_COUNTS)) {
      oldest.remove();
    }
  }
}
