package org.lamina.adapter.source.rtsp.client;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.Set;
import org.lamina.adapter.api.FillTraffic;

/** Counts what one session takes from its origin. It stands first in the connection's pipeline. */
@ChannelHandler.Sharable // A redirected session has one connection after another.
final class SessionMeter extends ChannelInboundHandlerAdapter {
  /** Before the other answers, an origin opens or searches the recording. */
  private static final Set<String> PROMPT = Set.of("SETUP", "OPTIONS", "GET_PARAMETER");

  private long bytes;
  private long packetsTold;
  private long lostTold;
  private long roundTripMicros;

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof ByteBuf read) {
      count(read);
    }
    context.fireChannelRead(message);
  }

  void count(ByteBuf read) {
    bytes += read.readableBytes();
  }

  void answered(String method, long nanos) {
    long micros = Math.max(1, nanos / 1000);
    if (PROMPT.contains(method) && (roundTripMicros == 0 || micros < roundTripMicros)) {
      roundTripMicros = micros;
    }
  }

  /** What is new since the last call, given the session's totals of packets. */
  FillTraffic take(long packets, long lost) {
    FillTraffic traffic =
        new FillTraffic(bytes, packets - packetsTold, lost - lostTold, roundTripMicros);
    bytes = 0;
    packetsTold = packets;
    lostTold = lost;
    roundTripMicros = 0;
    return traffic;
  }
}
