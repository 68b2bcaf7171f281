package org.lamina.node.access;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;

/** Tells the node's own machine from every other. */
final class OwnMachine {
  private OwnMachine() {}

  /** A local program that connects to the machine's public address comes from that address. */
  static boolean has(InetAddress address) {
    try {
      return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException unlisted) {
      return false;
    }
  }
}
