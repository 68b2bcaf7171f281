package org.lamina.adapter.source.rtsp.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Reads the sequence numbers of a session's interleaved packets. TCP loses nothing, but the
 * origin's own source may have, so a step in the numbers is a loss unless something else explains
 * it:
 *
 * <ul>
 *   <li>the numbers went to other tracks, which share the counter;
 *   <li>the counter always steps so, or stands still;
 *   <li>the media goes on with no room for a lost packet: see {@link TimestampCadence}.
 * </ul>
 *
 * Each payload type of a track is counted apart. Limit: {@value #MAX_STREAMS} of those in a
 * session; packets of any more are dropped.
 */
final class SequenceNumbering {
  private static final int MAX_STREAMS = Long.SIZE;

  /** A packet that is at most this far behind, and not later in time, is late or a duplicate. */
  private static final int MAX_MISORDER = 512;

  private final List<Stream> streams = new ArrayList<>();

  /** One track's way in. */
  final class Input {
    private final Track track;
    private final ObjIntConsumer<RtpPacket> sink;
    private final Map<Integer, Stream> byType = new HashMap<>();

    /**
     * @param sink takes each packet, with the number of those lost before it
     */
    Input(Track track, ObjIntConsumer<RtpPacket> sink) {
      this.track = track;
      this.sink = sink;
    }

    void accept(RtpPacket packet) {
      Stream own = byType.get(packet.payloadType());
      if (own == null && streams.size() < MAX_STREAMS) {
        own = new Stream(1L << streams.size(), track, sink);
        streams.add(own);
        byType.put(packet.payloadType(), own);
      }
      if (own != null) {
        for (Stream other : streams) {
          other.overhear(own.bit, packet.sequence());
        }
        own.accept(packet);
      }
    }

    /** Passes on a packet that is held back. */
    void flush() {
      byType.values().forEach(Stream::release);
    }
  }

  private static final class Stream {
    final long bit;
    private final boolean dense;
    private final TimestampCadence cadence;
    private final ObjIntConsumer<RtpPacket> sink;
    private @Nullable RtpPacket last;

    /** A second packet whose step may be the counter's usual one. The third tells. */
    private @Nullable RtpPacket held;

    private int heldMissing;

    /** Unknown until the second or third packet. */
    private @Nullable Integer stride;

    /** The next number, past those that other streams have taken in order. */
    private int expected;

    /** The streams that have sent since this one, and those known to have other counters. */
    private long heard;

    private long apart;

    Stream(long bit, Track track, ObjIntConsumer<RtpPacket> sink) {
      this.bit = bit;
      this.sink = sink;
      dense = track.isVideo() || track.isAudio();
      cadence = new TimestampCadence(track);
      apart = bit;
    }

    void overhear(long sender, int sequence) {
      heard |= sender;
      if ((apart & sender) == 0 && sequence == expected) {
        expected = (expected + 1) & 0xffff;
      }
    }

    void accept(RtpPacket packet) {
      RtpPacket before = last;
      if (before == null) {
        pass(packet, 0);
        return;
      }
      int step = (short) (packet.sequence() - before.sequence());
      if (held != null) {
        int first = (short) (held.sequence() - before.sequence());
        boolean usual = (short) (packet.sequence() - held.sequence()) == first;
        heldMissing = usual ? 0 : heldMissing;
        stride = usual ? first : 1;
        release();
        accept(packet);
      } else if (!isRepeated(before, packet, step)) {
        follow(packet, step);
      }
    }

    private void follow(RtpPacket packet, int step) {
      if (step == 1) {
        apart |= heard;
      }
      if (step == 1 || packet.sequence() == expected) {
        stride = 1;
        pass(packet, 0);
      } else if ((stride != null && step == stride && !cadence.breaksUnit(packet))
          || cadence.leavesNoRoom(packet, step)) {
        pass(packet, 0);
      } else {
        int missing = Math.max(1, (short) (packet.sequence() - expected));
        if (stride == null && dense) {
          held = packet;
          heldMissing = missing;
          countFrom(packet);
        } else {
          pass(packet, missing);
        }
      }
    }

    private boolean isRepeated(RtpPacket before, RtpPacket packet, int step) {
      if (step == 0) {
        return packet.timestamp() == before.timestamp()
            && packet.payload().equals(before.payload());
      }
      return step < 0 && step >= -MAX_MISORDER && !cadence.isLater(packet);
    }

    void release() {
      RtpPacket packet = held;
      if (packet != null) {
        held = null;
        emit(packet, heldMissing);
      }
    }

    private void pass(RtpPacket packet, int missing) {
      countFrom(packet);
      emit(packet, missing);
    }

    private void countFrom(RtpPacket packet) {
      expected = (packet.sequence() + 1) & 0xffff;
      heard = 0;
    }

    private void emit(RtpPacket packet, int missing) {
      last = packet;
      cadence.saw(packet, missing > 0);
      sink.accept(packet, missing);
    }
  }
}
