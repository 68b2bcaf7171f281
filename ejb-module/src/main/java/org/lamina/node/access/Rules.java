package org.lamina.node.access;

import jakarta.json.Json;
import java.util.Collection;
import java.util.List;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Networks;

/**
 * Who may watch an origin that is not open: whoever meets any one of these. With none, nobody may.
 *
 * @param networks each a CIDR block or one address
 * @param accounts names of viewer accounts
 * @param peers names of registered peers
 * @param thisMachine whether programs on the node's own machine may
 */
public record Rules(
    List<String> networks,
    List<String> accounts,
    boolean signedAddresses,
    List<String> peers,
    boolean thisMachine) {
  public static final Rules NOBODY = new Rules(List.of(), List.of(), false, List.of(), false);

  public Rules {
    networks = networks.stream().map(String::strip).distinct().toList();
    accounts = accounts.stream().distinct().sorted().toList();
    peers = peers.stream().distinct().sorted().toList();
    if (!networks.stream().allMatch(network -> network.matches("[^\\s;]+"))) {
      throw new InvalidSetting(
          "networks must each be one network such as 10.1.0.0/16 or fd00::/8, or one address");
    }
    blocks(networks);
  }

  /** What holds for an origin of which no administrator has said anything. */
  static Rules byDefault(Collection<String> registeredPeers) {
    return new Rules(List.of(), List.of(), false, List.copyOf(registeredPeers), true);
  }

  static Networks blocks(List<String> networks) {
    return Networks.parse(String.join(";", networks));
  }

  Rules without(String account) {
    return new Rules(
        networks,
        accounts.stream().filter(name -> !name.equals(account)).toList(),
        signedAddresses,
        peers,
        thisMachine);
  }

  Rules withNetworks(List<String> others) {
    return new Rules(others, accounts, signedAddresses, peers, thisMachine);
  }

  String toJson() {
    return Json.createObjectBuilder()
        .add("open", false)
        .add("networks", Json.createArrayBuilder(networks))
        .add("accounts", Json.createArrayBuilder(accounts))
        .add("signedAddresses", signedAddresses)
        .add("peers", Json.createArrayBuilder(peers))
        .add("thisMachine", thisMachine)
        .build()
        .toString();
  }
}
