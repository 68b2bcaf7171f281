package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.adapter.udp.UdpPair;

/** A UDP viewing's sockets: a pair for each track. Methods that take a buffer release it. */
public final class UdpSockets {
  private final Map<Integer, UdpPair> pairs = new HashMap<>();
  private List<UdpPair> all = List.of();

  public void attach(int track, UdpPair pair) {
    UdpPair replaced = pairs.put(track, pair);
    all = List.copyOf(pairs.values());
    if (replaced != null) {
      replaced.close();
    }
  }

  /** Their event loop, once a track has been attached. */
  EventLoop loop() {
    return all.get(0).loop();
  }

  boolean isWritable() {
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).isWritable()) {
        return false;
      }
    }
    return true;
  }

  /** Queues packets in interleaved framing, whose channel is the track's number. */
  void write(ByteBuf framed) {
    while (framed.isReadable()) {
      int track = framed.getUnsignedByte(framed.readerIndex() + 1);
      requireNonNull(pairs.get(track)).writeNext(framed);
    }
    framed.release();
  }

  void flush() {
    all.forEach(UdpPair::flush);
  }

  void sendRtcp(int track, ByteBuf packet) {
    requireNonNull(pairs.get(track)).sendRtcp(packet);
  }

  public void close() {
    all.forEach(UdpPair::close);
  }
}
