package org.lamina.adapter.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.Future;
import java.util.concurrent.Executor;

/** The event loops and their kind of socket: epoll on Linux, NIO elsewhere. */
public final class Network implements AutoCloseable {
  private static final int MAX_DATAGRAM = 65535;
  private static final AttributeKey<Boolean> OFFLOAD = AttributeKey.valueOf("offload");

  private final boolean epoll = Epoll.isAvailable();
  private final EventLoopGroup loops;
  private final EventLoopGroup outbound;
  private final boolean offload;

  /**
   * @param outboundCount so many more loops take the connections that this node opens. A loop reads
   *     all that has come before it ticks, so a flood of fills would hold up its viewers
   */
  public Network(int loopCount, int outboundCount, Executor threads, boolean udpOffload) {
    offload = udpOffload && epoll && EpollDatagramChannel.isSegmentedDatagramPacketSupported();
    loops = group(loopCount, threads, epoll);
    outbound = outboundCount == 0 ? loops : group(outboundCount, threads, epoll);
  }

  private static EventLoopGroup group(int count, Executor threads, boolean epoll) {
    return new MultiThreadIoEventLoopGroup(
        count,
        withCaches(threads),
        epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /** Netty keeps buffers and queue entries for reuse only on threads that it knows to clean up. */
  private static Executor withCaches(Executor threads) {
    return loop -> threads.execute(() -> FastThreadLocalThread.runWithFastThreadLocal(loop));
  }

  /** For a connection that this node opens. */
  public EventLoop nextLoop() {
    return outbound.next();
  }

  public ServerBootstrap server() {
    return new ServerBootstrap()
        .group(loops)
        .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .option(ChannelOption.SO_BACKLOG, 4096)
        .option(ChannelOption.SO_REUSEADDR, true)
        .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(ChannelOption.TCP_NODELAY, true);
  }

  public Bootstrap client(EventLoop loop) {
    return new Bootstrap()
        .group(loop)
        .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .option(ChannelOption.TCP_NODELAY, true);
  }

  /** Datagram sockets, without an event loop yet. */
  public Bootstrap datagrams() {
    return datagrams(() -> epoll ? new EpollDatagramChannel() : new NioDatagramChannel())
        .attr(OFFLOAD, offload);
  }

  /** Whether a socket of {@link #datagrams()} may send with segmentation offload. */
  public static boolean offloads(Channel socket) {
    return Boolean.TRUE.equals(socket.attr(OFFLOAD).get());
  }

  /** Datagram sockets for IPv4 alone, which multicast groups need. */
  public Bootstrap multicast() {
    return datagrams(
        () ->
            epoll
                ? new EpollDatagramChannel(SocketProtocolFamily.INET)
                : new NioDatagramChannel(SocketProtocolFamily.INET));
  }

  private static Bootstrap datagrams(ChannelFactory<Channel> sockets) {
    return new Bootstrap()
        .channelFactory(sockets)
        .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new FixedRecvByteBufAllocator(MAX_DATAGRAM).maxMessagesPerRead(64));
  }

  /** Closes every socket, and gives the threads back within five seconds. */
  @Override
  public void close() {
    Future<?> others = outbound.shutdownGracefully(0, 3, SECONDS);
    loops.shutdownGracefully(0, 3, SECONDS).awaitUninterruptibly(4, SECONDS);
    others.awaitUninterruptibly(1, SECONDS);
  }
}
