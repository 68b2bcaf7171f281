package org.lamina.adapter.rtsp;

import io.netty.buffer.ByteBuf;

/** The framing of a packet on an RTSP connection (RFC 2326 section 10.12). */
public final class Interleaved {
  private Interleaved() {}

  /** Releases the packet. */
  public static ByteBuf frame(int channel, ByteBuf packet) {
    ByteBuf framed = packet.alloc().buffer(4 + packet.readableBytes());
    framed.writeByte('$').writeByte(channel).writeShort(packet.readableBytes()).writeBytes(packet);
    packet.release();
    return framed;
  }
}
