package org.lamina.lab.bare;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.adapter.delivery.rtsp.pacing.Pacer;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Network;

/**
 * Serves MP4 files with no cache, audit, checksum, numbering or congestion control. {@code
 * title-N.mp4} is one of the files for every N; below {@code fast/} it is sent as fast as it is
 * read.
 */
public final class BareServer {
  private BareServer() {}

  /** Takes the files, and prints its address. Reads {@code LAMINA_UDP_OFFLOAD} as a node does. */
  public static void main(String[] args) {
    boolean offload = Boolean.parseBoolean(System.getenv("LAMINA_UDP_OFFLOAD"));
    var network = new Network(1, 0, task -> new Thread(task).start(), offload);
    EventLoop loop = network.nextLoop();
    List<PreparedTitle> titles =
        Stream.of(args).map(file -> PreparedTitle.read(Path.of(file))).toList();
    InetAddress here = InetAddress.getLoopbackAddress();
    Channel datagrams =
        network
            .datagrams()
            .group(loop)
            .handler(new ChannelInboundHandlerAdapter())
            .bind(here, 0)
            .syncUninterruptibly()
            .channel();
    var pacer = new Pacer(loop);
    Channel port =
        network
            .server()
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(
                            new RtspDecoder((number, packet) -> {}),
                            new BareSession(channel, datagrams, titles, pacer));
                  }
                })
            .bind(here, 0)
            .syncUninterruptibly()
            .channel();
    System.out.println(
        "rtsp://127.0.0.1:" + ((InetSocketAddress) port.localAddress()).getPort() + "/");
  }
}
