package org.lamina.node.access;

import java.net.InetSocketAddress;
import org.lamina.rtsp.api.Proof;

/**
 * A request for a title or a web object.
 *
 * @param path with its query, and without a signature
 */
record Attempt(boolean web, InetSocketAddress from, String origin, String path, Proof proof) {

  String host() {
    return from.getAddress().getHostAddress();
  }

  /** What a nonce holds for: one RTSP connection, or all HTTP connections of one address. */
  String channel() {
    return web ? host() : host() + " " + from.getPort();
  }

  /** For the audit trail. A web object's query may hold a token of its origin's. */
  String target() {
    return Proof.hidden(origin + "/" + (web ? path.split("\\?", 2)[0] : path));
  }
}
