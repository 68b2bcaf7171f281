package org.lamina.node.access;

import java.time.Instant;

/**
 * An address that lets its holder in.
 *
 * @param path all that follows the node's host and port
 * @param web whether it is for the HTTP port
 */
public record SignedAddress(String path, boolean web, Instant expiry) {
  @Override
  public String toString() {
    return "an address that holds until " + expiry;
  }
}
