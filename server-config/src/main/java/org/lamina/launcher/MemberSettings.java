package org.lamina.launcher;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A member's place in its deployment group.
 *
 * @param neighbours the names of this machine's members, its own included
 * @param address where it listens for the Data Grid
 * @param grid where all members do
 */
record MemberSettings(
    String name,
    List<String> neighbours,
    InetSocketAddress address,
    List<InetSocketAddress> grid,
    String secret) {
  static final String GROUP = "lamina-group";

  /** Payara keeps {@code server-config} for an administration server. */
  static final String CONFIG = "lamina-config";

  /** What domain.xml says of the group. */
  Map<String, Object> domain() {
    var servers = new StringBuilder();
    var references = new StringBuilder();
    for (String member : neighbours) {
      servers.append(
          """
          <server name="%s" config-ref="%s" node-ref="localhost-domain">
            <resource-ref ref="jdbc/__TimerPool"/>
          </server>
          """
              .formatted(member, CONFIG));
      references.append("<dg-server-ref ref=\"%s\"/>".formatted(member));
    }
    return Map.of(
        "config",
        CONFIG,
        "grid",
        """
        discovery-mode="tcpip" tcpip-members="%s" interface="%s" start-port="%s" \
        auto-increment-port="false" cluster-group-name="%s"\
        """
            .formatted(
                String.join(",", grid.stream().map(MemberSettings::text).toList()),
                address.getHostString(),
                address.getPort(),
                gridName()),
        "grid.enabled",
        true,
        "members",
        servers,
        "group",
        "<deployment-group name=\"%s\">%s</deployment-group>".formatted(GROUP, references));
  }

  /** Joining the grid takes this name, so {@link LogLine} hides it. */
  private String gridName() {
    return "lamina-" + DigestUtils.sha256Hex("grid " + secret).substring(0, 32);
  }

  private static String text(InetSocketAddress address) {
    return address.getHostString() + ":" + address.getPort();
  }

  @Override
  public String toString() {
    return name;
  }
}
