package org.lamina.node.access;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.Networks;

/**
 * All rules and accounts at one moment, with their secrets opened.
 *
 * @param guarded by origin; the others are open
 * @param digests each account's hash of name, realm and password
 */
public record Register(Map<String, Guard> guarded, Map<String, String> digests) {

  /** One origin's rules, ready to be applied. */
  public record Guard(Rules rules, Networks networks, @Nullable String signingKey) {
    static Guard of(List<String> networks, List<String> accounts, @Nullable String signingKey) {
      return new Guard(
          new Rules(networks, accounts, signingKey != null), Rules.blocks(networks), signingKey);
    }

    boolean hasNetworkOf(InetAddress address) {
      return networks.match(address).isPresent();
    }

    @Override
    public String toString() {
      return rules.toString();
    }
  }

  @Override
  public String toString() {
    return guarded + " with the accounts " + digests.keySet();
  }
}
