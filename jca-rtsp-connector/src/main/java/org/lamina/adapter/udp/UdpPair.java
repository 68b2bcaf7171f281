package org.lamina.adapter.udp;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.TcpState;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;

/**
 * A track's two UDP sockets, on an even port and the next. They talk to one host only; when that
 * host's packets come from other ports than it named, as behind a NAT, those ports are adopted.
 * Ports are reused, so a packet may also be a stray of an earlier session: the named ports come
 * first, and media never draws media to its sender.
 */
public final class UdpPair {
  private static final int BIND_ATTEMPTS = 20;

  /** The bytes of the IPv6 and UDP headers. */
  private static final int HEADERS = 48;

  /** Takes datagrams from the peer. The buffer is valid during the call only. */
  public interface Receiver {
    void datagram(boolean rtcp, ByteBuf content);

    /** For a receiver that minds which of the peer's ports a datagram is from. */
    default void datagram(int port, boolean rtcp, ByteBuf content) {
      datagram(rtcp, content);
    }
  }

  private final End rtp;
  private final End rtcp;

  private UdpPair(End rtp, End rtcp) {
    this.rtp = rtp;
    this.rtcp = rtcp;
    rtcp.control = true;
  }

  /**
   * Opens a pair on the event loop and local address of an RTSP connection, towards its peer.
   *
   * @param sockets names the channel type and its options
   */
  public static CompletableFuture<UdpPair> open(
      Bootstrap sockets, Channel connection, Receiver receiver) {
    InetAddress local = ((InetSocketAddress) connection.localAddress()).getAddress();
    InetAddress peer = ((InetSocketAddress) connection.remoteAddress()).getAddress();
    IntFunction<CompletableFuture<End>> bind =
        port ->
            new End(peer, receiver)
                .bind(sockets.clone(connection.eventLoop()), new InetSocketAddress(local, port));
    return attempt(bind, BIND_ATTEMPTS)
        .thenApply(
            pair -> {
              if (Network.offloads(pair.channel())) {
                pair.rtp.largestOffloaded = Math.max(0, TcpState.pathMtu(connection) - HEADERS);
              }
              return pair;
            });
  }

  /** Opens a pair that sends to a group, from a local address. It takes nothing in. */
  public static CompletableFuture<UdpPair> sending(
      Bootstrap sockets, EventLoop loop, InetAddress local, MulticastTransport transport) {
    Bootstrap towards =
        sockets
            .option(ChannelOption.IP_MULTICAST_ADDR, local)
            .option(ChannelOption.IP_MULTICAST_TTL, transport.ttl());
    return attempt(
            port ->
                new End(transport.group(), (rtcp, content) -> {})
                    .bind(towards.clone(loop), new InetSocketAddress(local, port)),
            BIND_ATTEMPTS)
        .thenApply(
            pair -> {
              pair.aimAt(transport.ports());
              return pair;
            });
  }

  /** Joins a group on the network of an RTSP connection, and takes what its peer sends there. */
  public static CompletableFuture<UdpPair> joined(
      Bootstrap sockets, Channel connection, MulticastTransport transport, Receiver receiver) {
    InetAddress local = ((InetSocketAddress) connection.localAddress()).getAddress();
    InetAddress peer = ((InetSocketAddress) connection.remoteAddress()).getAddress();
    Bootstrap shared = sockets.option(ChannelOption.SO_REUSEADDR, true);
    End rtp = new End(peer, receiver);
    End rtcp = new End(peer, receiver);
    UdpPair pair = new UdpPair(rtp, rtcp);
    var media = new InetSocketAddress(transport.group(), transport.ports().rtp());
    var reports = new InetSocketAddress(transport.group(), transport.ports().rtcp());
    return CompletableFuture.allOf(
            rtp.join(shared.clone(connection.eventLoop()), media, local),
            rtcp.join(shared.clone(connection.eventLoop()), reports, local))
        .thenApply(both -> pair)
        .exceptionallyCompose(
            failure -> {
              pair.close();
              return CompletableFuture.failedFuture(
                  new Refusal(
                      Refusal.Kind.SOURCE_FAILED,
                      "cannot join the origin's multicast: "
                          + Objects.requireNonNullElse(failure.getCause(), failure).getMessage()));
            });
  }

  /** The socket of its RTP packets. */
  public Channel channel() {
    return rtp.channel();
  }

  private static CompletableFuture<UdpPair> attempt(
      IntFunction<CompletableFuture<End>> bind, int left) {
    return bind.apply(0)
        .thenCompose(
            first ->
                bind.apply(first.port() ^ 1)
                    .thenApply(
                        second ->
                            first.port() % 2 == 0
                                ? new UdpPair(first, second)
                                : new UdpPair(second, first))
                    .exceptionallyCompose(
                        taken -> {
                          first.close();
                          return left > 1
                              ? attempt(bind, left - 1)
                              : CompletableFuture.failedFuture(taken);
                        }));
  }

  public EventLoop loop() {
    return rtp.channel().eventLoop();
  }

  public ChannelPair localPorts() {
    return new ChannelPair(rtp.port(), rtcp.port());
  }

  public void aimAt(ChannelPair ports) {
    rtp.aimAt(ports.rtp());
    rtcp.aimAt(ports.rtcp());
  }

  /** Queues an RTP packet until {@link #flush}, and releases the buffer. */
  public void writeRtp(ByteBuf packet) {
    rtp.write(packet, packet.readableBytes());
  }

  /** Reads one or more RTP packets in interleaved framing, and queues them until {@link #flush}. */
  public void writeNext(ByteBuf framed) {
    int size = OffloadBatches.nextSize(framed);
    int start = framed.readerIndex() + RtpPacket.FRAMING;
    if (size <= rtp.largestOffloaded) {
      rtp.write(framed.retainedSlice(start, OffloadBatches.join(framed)), size);
    } else {
      rtp.write(framed.skipBytes(RtpPacket.FRAMING).readRetainedSlice(size), size);
    }
  }

  public void flush() {
    rtp.channel().flush();
  }

  /** Sends an RTCP packet, and releases the buffer. */
  public void sendRtcp(ByteBuf packet) {
    rtcp.write(packet, packet.readableBytes());
    rtcp.channel().flush();
  }

  public boolean isWritable() {
    return rtp.channel().isWritable();
  }

  public void close() {
    rtp.close();
    rtcp.close();
  }

  private static final class End extends SimpleChannelInboundHandler<DatagramPacket> {
    private final InetAddress peer;
    private final Receiver receiver;
    private @Nullable Channel channel;
    private @Nullable InetSocketAddress target;
    private int named;
    private boolean control;
    private boolean heard;

    /** The kernel fragments no packet that it has cut from a larger one. 0 for no offload. */
    private int largestOffloaded;

    End(InetAddress peer, Receiver receiver) {
      this.peer = peer;
      this.receiver = receiver;
    }

    CompletableFuture<End> bind(Bootstrap bootstrap, InetSocketAddress address) {
      ChannelFuture binding = bootstrap.handler(this).bind(address);
      channel = binding.channel();
      return Channels.completion(binding).thenApply(bound -> this);
    }

    CompletableFuture<Channel> join(
        Bootstrap bootstrap, InetSocketAddress group, InetAddress local) {
      return bind(bootstrap, group)
          .thenCompose(
              bound -> {
                try {
                  return Channels.completion(
                      ((DatagramChannel) channel())
                          .joinGroup(group, NetworkInterface.getByInetAddress(local)));
                } catch (SocketException failure) {
                  return CompletableFuture.failedFuture(failure);
                }
              });
    }

    Channel channel() {
      return requireNonNull(channel);
    }

    int port() {
      return ((DatagramChannel) channel()).localAddress().getPort();
    }

    void aimAt(int port) {
      named = port;
      heard = false;
      target = new InetSocketAddress(peer, port);
    }

    void write(ByteBuf packets, int size) {
      if (target == null) {
        packets.release();
      } else if (packets.readableBytes() > size) {
        Channels.write(channel(), new SegmentedDatagramPacket(packets, size, target));
      } else {
        Channels.write(channel(), new DatagramPacket(packets, target));
      }
    }

    void close() {
      Channels.close(channel());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
      InetSocketAddress sender = datagram.sender();
      if (sender.getAddress().equals(peer)) {
        if (sender.getPort() == named || (!heard && (control || !isMedia(datagram.content())))) {
          heard = true;
          target = sender;
        }
        receiver.datagram(sender.getPort(), control, datagram.content());
      }
    }

    /**
     * Players open a NAT with a bare RTP header, a receiver report, or random bytes. RTCP is types
     * 200 to 207 here, since {@link Rtcp#isType} leaves out feedback and extended reports.
     */
    private static boolean isMedia(ByteBuf datagram) {
      int at = datagram.readerIndex();
      return datagram.readableBytes() > RtpPacket.HEADER
          && (datagram.getByte(at) & 0xef) == 0x80
          && (datagram.getByte(at + 1) & 0xf8) != 0xc8;
    }

    /**
     * A datagram that could not be sent is a lost packet, and no reason to close. A narrow MTU or
     * an old device refuses offload.
     */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      largestOffloaded = 0;
      Logger.getLogger(UdpPair.class.getName()).log(Level.FINE, cause, () -> "UDP towards " + peer);
    }
  }
}
