package org.lamina.launcher;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;

/** A node's ports: the public ones checked, the internal ones chosen. */
final class Ports {
  static final String LOOPBACK = "127.0.0.1";

  private final Set<Integer> used = new HashSet<>();

  Ports(Settings settings) throws Failure {
    try {
      probe(settings.bind(), 0);
    } catch (IOException e) {
      throw new Failure("LAMINA_BIND: cannot listen on " + settings.bind().getHostAddress(), e);
    }
    claim(settings);
  }

  void claim(Settings settings) throws Failure {
    claim("LAMINA_RTSP_PORT", settings.bind(), settings.rtspPort());
    claim("LAMINA_HTTP_PORT", settings.httpBind(), settings.httpPort());
    Integer rtspsPort = settings.rtspsPort();
    if (rtspsPort != null) {
      claim(Settings.RTSPS_PORT, settings.bind(), rtspsPort);
    }
    Https https = settings.https();
    if (https != null) {
      claim(Https.PORT, settings.bind(), https.port());
    }
  }

  /** A loopback port that is free now, and that this node does not mean to use otherwise. */
  int internal() throws IOException {
    while (true) {
      int port = probe(InetAddress.getLoopbackAddress(), 0);
      if (used.add(port)) {
        return port;
      }
    }
  }

  void claim(String setting, InetAddress address, int port) throws Failure {
    if (port > 65535 || used.contains(port)) {
      throw new Failure(
          "%s: a member would need port %s, which %s"
              .formatted(
                  setting, port, port > 65535 ? "does not exist" : "the group uses otherwise"));
    }
    try {
      used.add(probe(address, port));
    } catch (IOException e) {
      throw new Failure(
          setting + ": cannot listen on port " + port + " of " + address.getHostAddress(), e);
    }
  }

  private static int probe(InetAddress address, int port) throws IOException {
    try (var socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(address, port));
      return socket.getLocalPort();
    }
  }
}
