package org.lamina.adapter.source.rtsp.client;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.rtsp.TransportHeader;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.udp.UdpPair;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.ReplayStamp;
import org.lamina.media.rtp.Resequencer;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.rtp.SessionNumbers;
import org.lamina.media.sdp.Track;
import org.lamina.media.timeline.PlayClaim;

/** One track's packets from an origin: put in order, counted, and reported on. */
final class IncomingTrack {
  /** Over UDP, a late packet is waited for until this many later ones have come, or this long. */
  private static final int REORDER_PACKETS = 64;

  private static final int REORDER_MILLIS = 100;

  private final int index;
  private final Channel connection;
  private final MediaSession.Listener listener;
  private final Upstream.Transport transport;
  private final Resequencer order;
  private final SequenceNumbering.Input inOrder;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private ChannelPair channels;
  private @Nullable UdpPair udp;
  private @Nullable SenderCheck senders;
  private @Nullable RtpPacket first;
  private OptionalLong sentInAll = OptionalLong.empty();
  private boolean ended;

  /** An ONVIF origin has begun the track's last frame. */
  private boolean terminal;

  private boolean flushDue;
  private boolean closed;

  /** A group can carry other sessions too, so only this source's packets are taken from one. */
  private @Nullable Integer source;

  IncomingTrack(
      int index,
      Track track,
      SequenceNumbering numbering,
      SessionNumbers datagramNumbers,
      Channel connection,
      Upstream.Transport transport,
      MediaSession.Listener listener) {
    this.index = index;
    this.connection = connection;
    this.listener = listener;
    this.transport = transport;
    channels = ChannelPair.from(2 * index);
    order =
        new Resequencer(
            REORDER_PACKETS,
            datagramNumbers,
            (packet, afterLoss) -> listener.packet(index, packet, afterLoss));
    inOrder = numbering.new Input(track, order::pass);
  }

  /** Completes with the Transport header to ask with. */
  CompletableFuture<String> open(Dialer dialer, SessionMeter meter) {
    if (transport == Upstream.Transport.MULTICAST) {
      return CompletableFuture.completedFuture(MulticastTransport.REQUEST);
    }
    if (transport != Upstream.Transport.UDP || !connection.isActive()) {
      return CompletableFuture.completedFuture(
          TransportHeader.interleaved(channels, null).toString());
    }
    senders = new SenderCheck(receiver(meter), listener::lost);
    return UdpPair.open(dialer.datagrams(), connection, senders)
        .thenApply(
            pair -> {
              String wanted = TransportHeader.udp(pair.localPorts(), null, null).toString();
              use(pair);
              return wanted;
            });
  }

  /** Completes when the packets that the answer's Transport header promises can be taken. */
  CompletableFuture<?> agreed(String header, Dialer dialer, SessionMeter meter) {
    if (transport != Upstream.Transport.MULTICAST) {
      TransportHeader.parse(header).stream().findFirst().ifPresent(this::agreed);
      return CompletableFuture.completedFuture(true);
    }
    MulticastTransport place = MulticastTransport.parse(header).orElse(null);
    if (place == null) {
      return CompletableFuture.failedFuture(
          Refusal.sourceFailed("the origin names no IPv4 multicast group in: " + header));
    }
    source = place.ssrc();
    return UdpPair.joined(dialer.multicast(), connection, place, receiver(meter))
        .thenAccept(this::use);
  }

  private UdpPair.Receiver receiver(SessionMeter meter) {
    return (control, bytes) -> {
      meter.count(bytes);
      if (transport != Upstream.Transport.MULTICAST || isOwn(control, bytes)) {
        received(control, bytes);
      }
    };
  }

  private boolean isOwn(boolean control, ByteBuf packet) {
    if (packet.readableBytes() < (control ? 8 : RtpPacket.HEADER)) {
      return false;
    }
    int sender = packet.getInt(packet.readerIndex() + (control ? 4 : 8));
    if (source == null && !control) {
      source = sender;
    }
    return source != null && source == sender;
  }

  private void use(UdpPair sockets) {
    udp = sockets;
    if (closed) {
      sockets.close();
    }
  }

  /** Takes what the origin's answer settles, and keeps what was asked for where it is silent. */
  private void agreed(TransportHeader answer) {
    if (answer.channels() != null) {
      channels = answer.channels();
    }
    if (udp != null && senders != null && answer.serverPorts() != null) {
      senders.expect(answer.serverPorts().rtp());
      udp.aimAt(answer.serverPorts());
      udp.writeRtp(
          Unpooled.buffer(RtpPacket.HEADER).writeByte(0x80).writeZero(RtpPacket.HEADER - 1));
      udp.flush(); // Opens the way back through a NAT or a firewall.
      report();
    }
  }

  boolean uses(int channel) {
    return channel == channels.rtp() || channel == channels.rtcp();
  }

  void interleaved(int channel, ByteBuf packet) {
    if (uses(channel)) {
      received(channel != channels.rtp(), packet);
    }
  }

  /** Some origins send their RTCP where the media goes. */
  void received(boolean control, ByteBuf bytes) {
    if (control || Rtcp.isControl(bytes)) {
      Rtcp.senderTime(bytes).ifPresent(time -> listener.senderTime(index, time));
      Rtcp.FromSender report = Rtcp.read(bytes);
      if (report.bye() && !ended) {
        ended = true;
        sentInAll = report.packetsSent();
        listener.trackEnded();
      }
    } else {
      RtpPacket.parse(ByteBufUtil.getBytes(bytes)).ifPresent(this::media);
    }
  }

  private void media(RtpPacket packet) {
    if (first == null) {
      first = packet;
    }
    if (transport.isDatagrams()) {
      order.accept(packet);
    } else {
      inOrder.accept(packet);
    }
    terminal |=
        ReplayStamp.of(packet, Instant.EPOCH)
            .filter(stamp -> (stamp.flags() & ReplayStamp.TERMINAL) != 0)
            .isPresent();
    if (terminal && packet.marker() && !ended) {
      ended = true;
      listener.trackEnded();
    }
    awaitStragglers();
  }

  private void awaitStragglers() {
    if (order.isWaiting() && !flushDue) {
      flushDue = true;
      long waitingAt = order.received();
      Async.later(connection.eventLoop(), REORDER_MILLIS, () -> giveUp(waitingAt));
    }
  }

  private void giveUp(long waitingAt) {
    flushDue = false;
    if (order.received() == waitingAt) {
      order.flush();
    }
    awaitStragglers();
  }

  long packets() {
    return order.received();
  }

  long lostPackets() {
    return order.lost();
  }

  boolean hasEnded() {
    return ended;
  }

  /**
   * Passes on what is held back, and says whether the last packet has come. No later packet can
   * reveal its loss, so over UDP the origin's final count has to.
   */
  boolean drain(PlayClaim claim) {
    inOrder.flush();
    order.flush();
    if (udp == null) {
      return true;
    }
    int unsent = first == null ? 0 : claim.skipped(index, first);
    return sentInAll.isPresent()
        && sentInAll.getAsLong() <= order.received() + order.lost() + unsent;
  }

  /** Some recorders hang up on a client that sends no receiver reports. */
  void report() {
    ByteBuf out = connection.alloc().buffer();
    order.report(out, ssrc);
    Rtcp.writeName(out, ssrc, "lamina");
    if (udp == null) {
      Channels.send(connection, Interleaved.frame(channels.rtcp(), out));
    } else {
      udp.sendRtcp(out);
    }
  }

  void close() {
    closed = true;
    if (udp != null) {
      udp.close();
    }
  }
}
