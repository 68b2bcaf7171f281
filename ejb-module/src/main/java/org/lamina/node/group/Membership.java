package org.lamina.node.group;

import java.net.URI;
import java.util.Map;

/**
 * The members that are ready to serve.
 *
 * @param members by name, this one included, each with the RTSP address at which the others reach
 *     it
 * @param secret by which members know each other's requests
 */
public record Membership(String self, Map<String, URI> members, String secret) {
  public static final Membership ALONE = new Membership("", Map.of(), "");

  public Membership {
    members = Map.copyOf(members);
  }

  @Override
  public String toString() {
    return "'" + self + "' among " + members;
  }
}
