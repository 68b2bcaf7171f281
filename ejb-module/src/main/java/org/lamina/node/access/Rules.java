package org.lamina.node.access;

import jakarta.json.Json;
import java.util.List;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Networks;

/**
 * Who may watch an origin that is not open: whoever meets any one of these. With none, nobody may.
 *
 * @param networks each a CIDR block or one address
 * @param accounts names of viewer accounts
 */
public record Rules(List<String> networks, List<String> accounts, boolean signedAddresses) {

  public Rules {
    networks = networks.stream().map(String::strip).distinct().toList();
    accounts = accounts.stream().distinct().sorted().toList();
    if (!networks.stream().allMatch(network -> network.matches("[^\\s;]+"))) {
      throw new InvalidSetting(
          "networks must each be one network such as 10.1.0.0/16 or fd00::/8, or one address");
    }
    blocks(networks);
  }

  static Networks blocks(List<String> networks) {
    return Networks.parse(String.join(";", networks));
  }

  Rules without(String account) {
    return new Rules(
        networks,
        accounts.stream().filter(name -> !name.equals(account)).toList(),
        signedAddresses);
  }

  String toJson() {
    return Json.createObjectBuilder()
        .add("open", false)
        .add("networks", Json.createArrayBuilder(networks))
        .add("accounts", Json.createArrayBuilder(accounts))
        .add("signedAddresses", signedAddresses)
        .build()
        .toString();
  }
}
