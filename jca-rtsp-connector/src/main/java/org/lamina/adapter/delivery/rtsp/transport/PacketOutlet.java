package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.udp.UdpPair;

/** Where a viewing's packets leave. Methods that take a buffer release it. */
public sealed interface PacketOutlet {

  /** {@code tcp} or {@code udp}. */
  String name();

  /** False while the viewer is behind with reading. */
  boolean isWritable();

  /** Queues packets in interleaved framing. */
  void write(ByteBuf framed);

  void flush();

  /** Sends an RTCP packet after what has been flushed. */
  void sendControl(int channel, ByteBuf packet);

  void close();

  /** On the RTSP connection. */
  record Tcp(Channel connection) implements PacketOutlet {
    @Override
    public String name() {
      return "tcp";
    }

    @Override
    public boolean isWritable() {
      return connection.isWritable();
    }

    @Override
    public void write(ByteBuf framed) {
      Channels.write(connection, framed);
    }

    @Override
    public void flush() {
      connection.flush();
    }

    @Override
    public void sendControl(int channel, ByteBuf packet) {
      Channels.send(connection, Interleaved.frame(channel, packet));
    }

    @Override
    public void close() {}
  }

  /** Through a pair of sockets for each track; a channel here is the track's number. */
  final class Udp implements PacketOutlet {
    private final Map<Integer, UdpPair> pairs = new HashMap<>();
    private List<UdpPair> all = List.of();

    public void attach(int track, UdpPair pair) {
      UdpPair replaced = pairs.put(track, pair);
      all = List.copyOf(pairs.values());
      if (replaced != null) {
        replaced.close();
      }
    }

    /** The event loop of its sockets, once a track has been attached. */
    EventLoop loop() {
      return all.get(0).loop();
    }

    @Override
    public String name() {
      return "udp";
    }

    @Override
    public boolean isWritable() {
      for (int i = 0; i < all.size(); i++) {
        if (!all.get(i).isWritable()) {
          return false;
        }
      }
      return true;
    }

    @Override
    public void write(ByteBuf framed) {
      while (framed.isReadable()) {
        int track = framed.getUnsignedByte(framed.readerIndex() + 1);
        requireNonNull(pairs.get(track)).writeNext(framed);
      }
      framed.release();
    }

    @Override
    public void flush() {
      all.forEach(UdpPair::flush);
    }

    @Override
    public void sendControl(int channel, ByteBuf packet) {
      requireNonNull(pairs.get(channel)).sendRtcp(packet);
    }

    @Override
    public void close() {
      all.forEach(UdpPair::close);
    }
  }
}
