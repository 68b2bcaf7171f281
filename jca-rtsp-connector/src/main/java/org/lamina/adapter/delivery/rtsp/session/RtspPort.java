package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.peer.PeerAcceptor;
import org.lamina.adapter.lookup.TitleResolver;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.media.Refusal;

/** The port that viewers connect to. */
public final class RtspPort implements AutoCloseable {
  /** Past this much unsent media, a viewing waits for its viewer. */
  private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(64 << 10, 256 << 10);

  private final AddressLimits addressLimits = new AddressLimits(System::nanoTime);
  private final Tunnels tunnels = new Tunnels();
  private final Network network;
  private final TitleResolver titles;
  private final OriginRegistry origins;
  private final ViaHeader via;
  private final PeerAcceptor peers;
  private final Viewings viewings;
  private final MulticastStreams multicasts;
  private final List<Channel> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean admitting;

  /**
   * @param groups null if the node does not multicast
   */
  public RtspPort(
      InetSocketAddress address,
      Network network,
      TitleResolver titles,
      OriginRegistry origins,
      ViaHeader via,
      PeerAcceptor peers,
      Viewings viewings,
      @Nullable MulticastGroups groups)
      throws IOException {
    multicasts = new MulticastStreams(groups, network, viewings);
    this.network = network;
    this.titles = titles;
    this.origins = origins;
    this.via = via;
    this.peers = peers;
    this.viewings = viewings;
    listen(address, null);
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) listeners.get(0).localAddress();
  }

  /** Serves on one more port, in the clear if there is no TLS context. */
  public void listen(InetSocketAddress address, @Nullable SslContext tls) throws IOException {
    Bootstrap datagrams =
        network.datagrams().option(ChannelOption.WRITE_BUFFER_WATER_MARK, BACKLOG);
    ChannelFuture binding =
        network
            .server()
            .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, BACKLOG)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel, tls, datagrams);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!binding.isSuccess()) {
      throw new IOException(
          "cannot listen for RTSP on "
              + NetUtil.toSocketAddressString(address)
              + ": "
              + binding.cause().getMessage(),
          binding.cause());
    }
    listeners.add(binding.channel());
  }

  /** One connection too many is told so in the clear, or on the port for TLS just closed. */
  private void accept(SocketChannel channel, @Nullable SslContext tls, Bootstrap datagrams) {
    InetSocketAddress peer = channel.remoteAddress();
    Optional<Refusal> excess = addressLimits.arrived(peer.getAddress());
    if (excess.isPresent()) {
      if (tls == null) {
        Channels.send(channel, AddressLimits.answer(excess.get(), Optional.empty()));
      }
      Channels.close(channel);
      return;
    }
    channel.closeFuture().addListener(closed -> addressLimits.left(peer.getAddress()));
    channel.pipeline().addLast(tls == null ? peers.tlsDetector() : tls.newHandler(channel.alloc()));
    SetupMethod setup = new SetupMethod(channel, datagrams, viewings, multicasts);
    var requests = new RequestReader(peer, channel.localAddress(), origins, via, peers);
    var handler = new RequestHandler(channel, requests, titles, viewings, setup);
    var connection =
        new ViewerConnection(
            channel, requests, handler, setup, peers, () -> admitting, addressLimits);
    channel
        .pipeline()
        .addLast(
            tunnels.decoder(),
            new RtspDecoder((number, packet) -> connection.interleaved()),
            connection);
  }

  /** Until this is called, every request is answered 503. */
  public void admit() {
    admitting = true;
  }

  @Override
  public void close() {
    admitting = false;
    listeners.forEach(listener -> listener.close().awaitUninterruptibly(2, SECONDS));
  }
}
