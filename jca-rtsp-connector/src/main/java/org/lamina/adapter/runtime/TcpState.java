package org.lamina.adapter.runtime;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollSocketChannel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * What Linux knows of a TCP connection, from its {@code struct tcp_info}. Times are in seconds.
 *
 * @param unsent the bytes that the kernel has taken and not sent
 * @param windowClosed how long the peer's receive window has held it up, in all
 */
public record TcpState(
    long acknowledged,
    long unsent,
    double windowClosed,
    double roundTrip,
    double leastRoundTrip,
    int segments,
    int retransmitted) {
  private static final int IPPROTO_TCP = 6;
  private static final int TCP_INFO = 11;
  private static final ChannelOption<ByteBuffer> INFO =
      new io.netty.channel.unix.RawUnixChannelOption("TCP_INFO", IPPROTO_TCP, TCP_INFO, 184);

  /** Empty without native sockets, and once the connection is closed. */
  public static Optional<TcpState> of(Channel connection) {
    return info(connection).map(TcpState::read);
  }

  /** The largest IP packet that reaches its peer; 0 if unknown. */
  public static int pathMtu(Channel connection) {
    return info(connection).map(info -> info.getInt(60)).orElse(0);
  }

  private static Optional<ByteBuffer> info(Channel connection) {
    ByteBuffer info;
    try {
      info = connection instanceof EpollSocketChannel ? connection.config().getOption(INFO) : null;
    } catch (ChannelException closed) {
      return Optional.empty();
    }
    return Optional.ofNullable(info).map(bytes -> bytes.clear().order(ByteOrder.nativeOrder()));
  }

  private static TcpState read(ByteBuffer info) {
    double roundTrip = Integer.toUnsignedLong(info.getInt(68)) / 1e6;
    return new TcpState(
        info.getLong(120),
        Integer.toUnsignedLong(info.getInt(144)),
        info.getLong(176) / 1e6,
        roundTrip,
        Math.min(roundTrip, Integer.toUnsignedLong(info.getInt(148)) / 1e6),
        info.getInt(136),
        info.getInt(100));
  }
}
