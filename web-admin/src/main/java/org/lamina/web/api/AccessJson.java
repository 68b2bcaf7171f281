package org.lamina.web.api;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.lamina.node.access.Rules;
import org.lamina.node.settings.InvalidSetting;

/** Who may watch an origin. One with no rule shows those that hold by default. */
public record AccessJson(
    @Schema(description = "Lets anyone watch; then there are no rules") boolean open,
    @Schema(description = "Networks in CIDR notation") List<String> networks,
    @Schema(description = "Names of viewer accounts") List<String> accounts,
    @Schema(description = "Takes signed addresses") boolean signedAddresses,
    @Schema(description = "Names of the peers that may have it") List<String> peers,
    @Schema(description = "Lets the node's own machine watch") boolean thisMachine) {
  static final AccessJson OPEN =
      new AccessJson(true, List.of(), List.of(), false, List.of(), false);

  /** JSON-B passes null for a list that a body leaves out. */
  public AccessJson {
    networks = Objects.requireNonNullElse(networks, List.of());
    accounts = Objects.requireNonNullElse(accounts, List.of());
    peers = Objects.requireNonNullElse(peers, List.of());
  }

  static AccessJson of(Rules rules) {
    return new AccessJson(
        false,
        rules.networks(),
        rules.accounts(),
        rules.signedAddresses(),
        rules.peers(),
        rules.thisMachine());
  }

  /** Empty if it opens the origin. */
  Optional<Rules> toRules() {
    var rules = new Rules(networks, accounts, signedAddresses, peers, thisMachine);
    if (open && !rules.equals(Rules.NOBODY)) {
      throw new InvalidSetting("An open origin has no rules: leave out open, or the rules");
    }
    return open ? Optional.empty() : Optional.of(rules);
  }
}
