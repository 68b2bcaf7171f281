package org.lamina.rtsp.viewer;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;

/** Names viewers in the log. */
final class Peers {
  private Peers() {}

  static String name(InetSocketAddress address) {
    return NetUtil.toSocketAddressString(address);
  }
}
