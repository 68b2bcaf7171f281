package org.lamina.media.rtp;

import io.netty.buffer.ByteBuf;
import java.util.Map;
import java.util.TreeMap;

/**
 * Puts one track's packets back in order, drops duplicates, and says where packets are missing. It
 * waits for a late packet until {@code depth} later ones have come, or until {@link #flush}.
 */
public final class Resequencer {
  /** A packet further behind than this is no duplicate: the sender has renumbered. */
  private static final int MAX_MISORDER = 512;

  /** Takes the packets in order. */
  public interface Sink {
    void packet(RtpPacket packet, boolean afterLoss);
  }

  private final int depth;
  private final SessionNumbers session;
  private final Sink sink;
  private final TreeMap<Long, RtpPacket> early = new TreeMap<>();
  private long expected = -1;
  private long received;
  private int lost;
  private int source;

  public Resequencer(int depth, SessionNumbers session, Sink sink) {
    this.session = session;
    this.depth = depth;
    this.sink = sink;
  }

  public void accept(RtpPacket packet) {
    if (expected < 0) {
      expected = packet.sequence();
    }
    source = packet.ssrc();
    session.take(this, packet.sequence());
    int ahead = (short) (packet.sequence() - expected);
    if (ahead < -MAX_MISORDER) {
      ahead &= 0xffff;
    }
    if (ahead >= 0) {
      early.put(expected + ahead, packet);
      release(depth);
    }
  }

  /** Passes on a packet whose place in the order is known, after so many that are lost. */
  public void pass(RtpPacket packet, int missing) {
    source = packet.ssrc();
    lost += missing;
    received++;
    expected = packet.sequence() + 1 + (expected < 0 ? 0 : cycles(packet));
    sink.packet(packet, missing > 0);
  }

  /** The multiple of 65536 that makes a number the nearest to the expected one. */
  private long cycles(RtpPacket packet) {
    return Math.max(0, expected + (short) (packet.sequence() - expected) - packet.sequence());
  }

  /** Gives up on the packets that are still missing. */
  public void flush() {
    release(0);
  }

  /** Whether packets are held back for one that has not come. */
  public boolean isWaiting() {
    return !early.isEmpty();
  }

  public long received() {
    return received;
  }

  public int lost() {
    return lost;
  }

  /** Appends a receiver report. */
  public void report(ByteBuf out, int ssrc) {
    Rtcp.writeReceiverReport(out, ssrc, source, lost, (int) Math.max(0, expected - 1));
  }

  private void release(int keep) {
    while (!early.isEmpty()) {
      int missing = session.missing(this, expected, early.firstKey());
      if (missing > 0 && early.size() <= keep) {
        return;
      }
      Map.Entry<Long, RtpPacket> next = early.pollFirstEntry();
      lost += missing;
      received++;
      expected = next.getKey() + 1;
      sink.packet(next.getValue(), missing > 0);
    }
  }
}
