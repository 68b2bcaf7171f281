package org.lamina.node.access;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.time.Duration;

/** Tells the node's own machine from every other. */
final class OwnMachine {
  /** Asking the system lists its interfaces, and each viewing is checked every second. */
  private static final LoadingCache<InetAddress, Boolean> ON_AN_INTERFACE =
      Caffeine.newBuilder()
          .maximumSize(10_000)
          .expireAfterWrite(Duration.ofSeconds(5))
          .executor(Runnable::run)
          .build(OwnMachine::isOnAnInterface);

  private OwnMachine() {}

  /** A local program that connects to the machine's public address comes from that address. */
  static boolean has(InetAddress address) {
    return address.isLoopbackAddress() || ON_AN_INTERFACE.get(address);
  }

  private static boolean isOnAnInterface(InetAddress address) {
    try {
      return NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException unlisted) {
      return false;
    }
  }
}
