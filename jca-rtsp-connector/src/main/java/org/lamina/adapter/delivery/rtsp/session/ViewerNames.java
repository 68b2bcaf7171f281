package org.lamina.adapter.delivery.rtsp.session;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;

/** Names viewers in the log. */
final class ViewerNames {
  private ViewerNames() {}

  static String name(InetSocketAddress address) {
    return NetUtil.toSocketAddressString(address);
  }
}
