package org.lamina.node.settings;

import java.net.InetAddress;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Caps for viewers by their address: "10.1.0.0/16 each=1.5M total=20M; fd00::/8 each=800k". */
public final class Networks {
  /**
   * One entry.
   *
   * @param name its CIDR block, the same however that was spelt
   * @param eachBitsPerSecond the cap for each of its viewers
   * @param totalBitsPerSecond the cap for all of them together
   */
  public record Network(
      String name, @Nullable Long eachBitsPerSecond, @Nullable Long totalBitsPerSecond) {}

  private final Map<Cidr, Network> networks;

  private Networks(Map<Cidr, Network> networks) {
    this.networks = networks;
  }

  /**
   * An entry with no rate exempts its addresses from a wider one.
   *
   * @throws InvalidSetting if an entry is malformed, or a network is given twice
   */
  public static Networks parse(String text) {
    Map<Cidr, Network> networks = new LinkedHashMap<>();
    for (Clause clause : Clause.parseAll("networks", text, List.of("each", "total"))) {
      Cidr block = Cidr.parse(clause);
      var network = new Network(block.toString(), clause.rate("each"), clause.rate("total"));
      if (networks.put(block, network) != null) {
        throw clause.invalid("the network is given twice");
      }
    }
    return new Networks(networks);
  }

  /** The network with the longest prefix that holds an address. */
  public Optional<Network> match(InetAddress address) {
    return networks.keySet().stream()
        .filter(block -> block.contains(address))
        .max(Comparator.comparingInt(Cidr::length))
        .map(networks::get);
  }

  /** In the order written. */
  public List<Network> all() {
    return List.copyOf(networks.values());
  }
}
