package org.lamina.lab.bare;

import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lamina.adapter.delivery.rtsp.pacing.Pacer;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Network;

/**
 * Serves MP4 files with no cache, audit, checksum, numbering or congestion control. {@code
 * title-N.mp4} is one of the files for every N; below {@code fast/} it is sent as fast as it is
 * read.
 */
public final class BareServer {
  public static final String NO_OFFLOAD = "--no-offload";

  private BareServer() {}

  /** Takes the files and perhaps {@value #NO_OFFLOAD}, and prints its address. */
  public static void main(String[] args) {
    List<String> files = new ArrayList<>(List.of(args));
    boolean offload = !files.remove(NO_OFFLOAD);
    var network = new Network(1, task -> new Thread(task).start(), offload);
    EventLoop loop = network.nextLoop();
    List<Tape> tapes = files.stream().map(file -> Tape.read(Path.of(file))).toList();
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
                            new BareSession(channel, datagrams, tapes, pacer));
                  }
                })
            .bind(here, 0)
            .syncUninterruptibly()
            .channel();
    System.out.println(
        "rtsp://127.0.0.1:" + ((InetSocketAddress) port.localAddress()).getPort() + "/");
  }
}
