package org.lamina.lab.bare;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.adapter.delivery.rtsp.pacing.Pacer;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.TransportHeader;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.runtime.Network;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.sdp.SdpOffer;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** One connection to the bare server. Its client sets up every track, in order. */
final class BareSession extends SimpleChannelInboundHandler<Request> {
  private static final Pattern TITLE = Pattern.compile("title-(\\d{1,9})");

  /** The ticks sent at once on PLAY, which put it as far ahead of its viewer as Lamina is. */
  private static final int LEAD = 2;

  private final Channel connection;
  private final Channel datagrams;
  private final List<PreparedTitle> titles;
  private final Pacer pacer;
  private final List<String> urls = new ArrayList<>();
  private final List<InetSocketAddress> targets = new ArrayList<>();
  private List<Tick> ticks = List.of();
  private int next;
  private boolean fast;
  private boolean paced;

  BareSession(Channel connection, Channel datagrams, List<PreparedTitle> titles, Pacer pacer) {
    this.connection = connection;
    this.datagrams = datagrams;
    this.titles = titles;
    this.pacer = pacer;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Request request) throws Refusal {
    Matcher title = TITLE.matcher(request.url());
    Response answer =
        title.find()
            ? answer(request, titles.get(Integer.parseInt(title.group(1)) % titles.size()))
            : Response.of(404);
    Channels.send(connection, answer.encode(request.headers().first("CSeq")));
    if (request.method().equals("PLAY")) {
      send(LEAD);
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    context.executor().execute(() -> send(0));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Channels.close(connection);
  }

  private Response answer(Request request, PreparedTitle prepared) throws Refusal {
    Headers headers = new Headers();
    switch (request.method()) {
      case "DESCRIBE" -> {
        var title =
            new Title(
                new TitleName("bare", "title"), UUID.randomUUID(), prepared.sdp().description());
        return new Response(
            200,
            headers.add("Content-Base", request.url() + "/").add("Content-Type", "application/sdp"),
            SdpOffer.write(title, request.url(), RetransmissionOffer.REPEAT, false));
      }
      case "SETUP" -> headers.add("Transport", setUp(request));
      case "PLAY" -> play(request, prepared, headers);
      case "TEARDOWN" -> ticks = List.of();
      default -> {}
    }
    return Response.ok(headers.add("Session", "bare"));
  }

  private TransportHeader setUp(Request request) {
    ChannelPair ports =
        TransportHeader.parse(request.headers().first("Transport").orElseThrow())
            .get(0)
            .clientPorts();
    urls.add(request.url());
    if (ports == null) {
      return TransportHeader.interleaved(ChannelPair.from(2 * (urls.size() - 1)), null);
    }
    targets.add(new InetSocketAddress(InetAddress.getLoopbackAddress(), ports.rtp()));
    return TransportHeader.udp(
        ports, ChannelPair.from(((InetSocketAddress) datagrams.localAddress()).getPort()), null);
  }

  private void play(Request request, PreparedTitle prepared, Headers answer) {
    ticks = prepared.ticks();
    next =
        prepared.entry(
            request
                .headers()
                .first("Range")
                .flatMap(NptRange::parse)
                .map(NptRange::start)
                .orElse(MediaTime.ZERO));
    fast = request.url().contains("/fast/");
    MediaTime start = MediaTime.ofMillis(1000L * next / PreparedTitle.TICKS_A_SECOND);
    List<RtpInfo> info = new ArrayList<>();
    for (int track = 0; track < urls.size(); track++) {
      RtpPacket first = ticks.get(next).first().get(track);
      info.add(
          new RtpInfo(
              urls.get(track),
              first == null ? null : first.sequence(),
              (int) prepared.sdp().tracks().get(track).ticks(start.micros())));
    }
    answer
        .add("Range", new NptRange(start, prepared.sdp().duration()))
        .add("RTP-Info", RtpInfo.format(info));
    if (!paced) {
      paced = true;
      pacer.add(
          now -> {
            send(1);
            return connection.isActive();
          });
    }
  }

  private void send(int due) {
    for (int sent = 0;
        next < ticks.size() && (fast ? connection.isWritable() : sent < due);
        sent++) {
      Tick tick = ticks.get(next++);
      if (targets.isEmpty()) {
        Channels.send(connection, tick.interleaved().retainedDuplicate());
      } else {
        sendDatagrams(tick);
      }
      if (next == ticks.size() && targets.isEmpty()) {
        sayBye();
      }
    }
  }

  private void sendDatagrams(Tick tick) {
    boolean offload = Network.offloads(datagrams);
    for (Tick.Run run : tick.runs()) {
      InetSocketAddress target = targets.get(run.track());
      int length = run.bytes().readableBytes();
      if (offload && length > run.segment()) {
        Channels.write(
            datagrams,
            new SegmentedDatagramPacket(run.bytes().retainedDuplicate(), run.segment(), target));
      } else {
        for (int at = 0; at < length; at += run.segment()) {
          ByteBuf packet = run.bytes().retainedSlice(at, Math.min(run.segment(), length - at));
          Channels.write(datagrams, new DatagramPacket(packet, target));
        }
      }
    }
    datagrams.flush();
  }

  private void sayBye() {
    for (int track = 0; track < urls.size(); track++) {
      ByteBuf bye = connection.alloc().buffer();
      Rtcp.writeBye(bye, 0);
      Channels.send(connection, Interleaved.frame(2 * track + 1, bye));
    }
  }
}
