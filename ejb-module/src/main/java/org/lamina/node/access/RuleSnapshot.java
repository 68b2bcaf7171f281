package org.lamina.node.access;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.Networks;

/**
 * All rules and accounts at one moment, with their secrets opened.
 *
 * @param guarded by origin
 * @param open the origins that anyone may watch; none of them is guarded
 * @param digests each account's hash of name, realm and password
 * @param unguarded what holds for every other origin
 */
public record RuleSnapshot(
    Map<String, Guard> guarded, Set<String> open, Map<String, String> digests, Guard unguarded) {

  /** One origin's rules, ready to be applied. */
  public record Guard(Rules rules, Networks networks, @Nullable String signingKey) {
    static Guard of(Rules rules, @Nullable String signingKey) {
      return new Guard(rules, Rules.blocks(rules.networks()), signingKey);
    }

    @Override
    public String toString() {
      return rules.toString();
    }
  }

  /** An origin's rules. For an open origin, those that would hold if it were not open. */
  Guard guardOf(String origin) {
    return Objects.requireNonNullElse(guarded.get(origin), unguarded);
  }

  @Override
  public String toString() {
    return guarded + " with the accounts " + digests.keySet();
  }
}
