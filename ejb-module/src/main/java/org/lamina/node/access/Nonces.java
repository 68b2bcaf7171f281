package org.lamina.node.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Instant;
import org.lamina.node.secret.Vault;

/** Digest nonces that carry their own proof, so that a challenge takes no memory. */
final class Nonces {
  private static final long LIFE_SECONDS = 300;

  private final String key;

  Nonces(String key) {
    this.key = key;
  }

  String issue(String channel, Instant now) {
    return at(now.getEpochSecond(), channel);
  }

  /**
   * Whether a nonce is genuine and fresh. Another member may have issued it, by a clock that is a
   * little ahead.
   */
  boolean holds(String nonce, String channel, Instant now) {
    if (!nonce.matches("\\d{1,12}-\\w+")) {
      return false;
    }
    long issued = Long.parseLong(nonce.substring(0, nonce.indexOf('-')));
    return Math.abs(now.getEpochSecond() - issued) <= LIFE_SECONDS
        && MessageDigest.isEqual(at(issued, channel).getBytes(UTF_8), nonce.getBytes(UTF_8));
  }

  private String at(long second, String channel) {
    return second + "-" + Vault.mac(key, second + " " + channel).substring(0, 32);
  }
}
