package org.lamina.web.security;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.function.LongSupplier;

/**
 * Limits wrong passwords. Only an address that has sent some is ever held up, so nobody can lock a
 * user out from elsewhere. A right password forgives nothing: it may be another's at that address.
 */
final class Throttle {
  static final int KEYS = 10_000;

  private final Debts ofUserAtAddress = new Debts(60);
  private final Debts ofAddress = new Debts(6);
  private final Debts ofUser = new Debts(60);
  private final LongSupplier seconds;

  Throttle(LongSupplier seconds) {
    this.seconds = seconds;
  }

  /** How long until this user may try from this address; 0 for now. */
  synchronized long secondsToWait(String user, String address) {
    // While a user is guessed at from many addresses, each has one try and no store of them.
    int tries = ofUser.secondsUntilBelow(50, user) > 0 ? 1 : 10;
    return Math.max(
        ofUserAtAddress.secondsUntilBelow(tries, pair(user, address)),
        ofAddress.secondsUntilBelow(50, site(address)));
  }

  synchronized void failed(String user, String address) {
    ofUserAtAddress.add(pair(user, address));
    ofAddress.add(site(address));
    ofUser.add(user);
  }

  static String pair(String user, String address) {
    return site(address) + " " + user;
  }

  /** One IPv6 host commands a whole /64. */
  private static String site(String address) {
    if (!address.contains(":")) {
      return address;
    }
    try {
      // In brackets it is parsed, and never looked up.
      byte[] bytes = InetAddress.getAllByName("[" + address + "]")[0].getAddress();
      return HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length));
    } catch (UnknownHostException e) {
      return address;
    }
  }

  /** Failures by key, forgiven one after another. Holds the time at which the last will be. */
  private final class Debts {
    private static final int MOST = 100;

    private final Recent<Long> clearAt = new Recent<>(KEYS);
    private final long secondsEach;

    Debts(long secondsEach) {
      this.secondsEach = secondsEach;
    }

    void add(String key) {
      long owed = Math.min(owed(key) + secondsEach, MOST * secondsEach);
      clearAt.put(key, seconds.getAsLong() + owed);
    }

    long secondsUntilBelow(int failures, String key) {
      return Math.max(0, owed(key) - (failures - 1) * secondsEach);
    }

    private long owed(String key) {
      return clearAt.get(key).map(at -> Math.max(0, at - seconds.getAsLong())).orElse(0L);
    }
  }
}
