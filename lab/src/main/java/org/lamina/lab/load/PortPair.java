package org.lamina.lab.load;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;

/** An even UDP port for RTP and the next one for RTCP (RFC 3550 section 11). */
record PortPair(DatagramChannel rtp, DatagramChannel rtcp) {
  private static final int ATTEMPTS = 100;

  /** Room for a sender's opening burst; the kernel caps it at net.core.rmem_max. */
  private static final int RECEIVE_BUFFER = 2 << 20;

  static PortPair open(InetAddress local) throws IOException {
    for (int attempt = 1; ; attempt++) {
      DatagramChannel first = bind(local, 0);
      int port = first.socket().getLocalPort();
      try {
        DatagramChannel second = bind(local, port ^ 1);
        return port % 2 == 0 ? new PortPair(first, second) : new PortPair(second, first);
      } catch (IOException e) {
        first.close();
        if (!(e instanceof BindException) || attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private static DatagramChannel bind(InetAddress local, int port) throws IOException {
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER).configureBlocking(false);
      return channel.bind(new InetSocketAddress(local, port));
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** The pair as the Transport header writes it. */
  String range() {
    return rtp.socket().getLocalPort() + "-" + rtcp.socket().getLocalPort();
  }
}
