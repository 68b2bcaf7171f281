package org.lamina.rtsp.playout;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.congestion.TokenBucket;
import org.lamina.rtsp.media.DamagedFrame;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.Interleaved;
import org.lamina.rtsp.payload.Role;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.sdp.Repair;

/**
 * Answers a UDP viewer's requests for lost packets from the blocks themselves, which stay open
 * until their last frame is too late to be played. Lower layers go first.
 */
final class Resender {
  /** The part of a viewing's rate that may go to repeats, so that they cannot feed a congestion. */
  private static final double SHARE = 0.3;

  private static final double LEAST_RATE = 8000;
  private static final int MAX_WAITING = 256;

  /** A live source's timestamps may run far ahead of the clock. */
  private static final int MAX_FRAMES = 4096;

  private static final int MAX_SPARE = 64;
  private static final double LEAST_GAP = 0.02;

  /** A frame that has been sent. Used again, since a collector would copy each new one. */
  private static final class Sent {
    Frame frame;
    int firstSequence;
    int packets;
    int timestamp;
    Runnable release = () -> {};
    boolean expired;

    /** By packet; null until one is asked for. */
    @Nullable Map<Integer, Asking> askings;

    Sent(Frame frame) {
      this.frame = frame;
    }
  }

  /** The requests for one packet. */
  private static final class Asking {
    double since = Double.POSITIVE_INFINITY;

    /** When it was last sent again; infinite while it waits for that. */
    double sentAt = Double.NEGATIVE_INFINITY;
  }

  private record Request(
      Sent sent, int packet, Asking asking, Route.Stream stream, int layer, double oneWay) {}

  private final Tracks tracks;
  private final Deque<Sent> history = new ArrayDeque<>();
  private final Deque<Sent> spare = new ArrayDeque<>();
  private final Queue<Request> waiting =
      new PriorityQueue<>(
          Comparator.comparingInt(Request::layer)
              .thenComparingLong(request -> request.sent().frame.time())
              .thenComparingInt(Request::packet));
  private final TokenBucket budget = new TokenBucket(1);

  private final int[] repairSequences;
  private long count;

  Resender(Tracks tracks) {
    this.tracks = tracks;
    repairSequences = ThreadLocalRandom.current().ints(tracks.count(), 0, 1 << 15).toArray();
  }

  long count() {
    return count;
  }

  boolean isWaiting() {
    return !waiting.isEmpty();
  }

  void remember(Frame frame, int firstSequence, int packets, int timestamp) {
    Sent sent = spare.isEmpty() ? new Sent(frame) : spare.remove();
    sent.frame = frame;
    sent.firstSequence = firstSequence;
    sent.packets = packets;
    sent.timestamp = timestamp;
    history.add(sent);
  }

  /** Runs a task once every frame so far has expired. */
  void afterwards(Runnable release) {
    Sent last = history.peekLast();
    if (last == null) {
      release.run();
    } else {
      Runnable earlier = last.release;
      last.release =
          () -> {
            earlier.run();
            release.run();
          };
    }
  }

  /**
   * @param clock the media time that is due now
   */
  void expire(long clock) {
    while (history.size() > MAX_FRAMES
        || (!history.isEmpty() && !isPlayable(history.element(), clock))) {
      Sent old = history.remove();
      old.release.run();
      old.release = () -> {};
      // A request may still wait for one that was asked for.
      old.expired = old.askings != null;
      if (!old.expired && spare.size() < MAX_SPARE) {
        spare.add(old);
      }
    }
  }

  /**
   * Takes a request, and says whether it is the first word of a loss.
   *
   * @param doubt for how many seconds the packet must have been asked for to count as lost
   */
  boolean ask(Route.Stream stream, int sequence, double now, double roundTrip, double doubt) {
    for (Iterator<Sent> latest = history.descendingIterator(); latest.hasNext(); ) {
      Sent sent = latest.next();
      int packet = (sequence - sent.firstSequence) & 0xffff;
      if (sent.frame.track() == stream.track() && packet < sent.packets) {
        sent.askings = sent.askings == null ? new HashMap<>() : sent.askings;
        Asking asking = sent.askings.computeIfAbsent(packet, first -> new Asking());
        asking.since = Math.min(asking.since, now);
        // What was sent less than a round trip ago may be on its way.
        if (now - asking.since < doubt
            || now - asking.sentAt < Math.max(LEAST_GAP, roundTrip)
            || waiting.size() >= MAX_WAITING) {
          return false;
        }
        boolean first = asking.sentAt == Double.NEGATIVE_INFINITY;
        asking.sentAt = Double.POSITIVE_INFINITY;
        waiting.add(new Request(sent, packet, asking, stream, layer(sent.frame), roundTrip / 2));
        return first;
      }
    }
    return false;
  }

  /**
   * The next packet to repeat, in interleaved framing; null if there is none, or no rate for it.
   *
   * @param sending the viewing's rate
   */
  @Nullable ByteBuf next(double now, long clock, double sending) {
    while (!waiting.isEmpty() && budget.credit(now, Math.max(LEAST_RATE, SHARE * sending)) > 0) {
      Request request = waiting.remove();
      Sent sent = request.sent();
      if (!sent.expired && isPlayable(sent, clock + Math.round(1e6 * request.oneWay()))) {
        ByteBuf packet;
        try {
          packet = packet(request);
        } catch (DamagedFrame | InternalError damage) {
          continue; // The packet stays lost.
        }
        request.asking().sentAt = now;
        budget.spend(packet.readableBytes());
        count++;
        return packet;
      }
    }
    return null;
  }

  private static boolean isPlayable(Sent sent, long clock) {
    return sent.frame.time() + 1000L * Repair.MILLIS > clock;
  }

  private int layer(Frame frame) {
    return !tracks.isPicture(frame) || frame.role().startsGop() || frame.role() == Role.PLAIN
        ? 0
        : frame.role() == Role.DISPOSABLE ? 2 : 1;
  }

  /**
   * As it was, or in a stream of its own with its number before the payload (RFC 4588 section 4).
   */
  private ByteBuf packet(Request request) {
    Sent sent = request.sent();
    Route.Stream stream = request.stream();
    RtpPacket original = sent.frame.packets().get(request.packet());
    int sequence = sent.firstSequence + request.packet();
    byte[] bytes = original.array();
    ByteBuf out = Unpooled.buffer(bytes.length + 2);
    Integer repairType = stream.repairType();
    if (repairType == null) {
      out.writeBytes(bytes).setShort(2, sequence).setInt(8, stream.ssrc());
    } else {
      out.writeBytes(bytes, 0, original.headerLength())
          .writeShort(sequence)
          .writeBytes(original.payload());
      out.setByte(0, bytes[0] & ~0x20).setByte(1, (bytes[1] & 0x80) | repairType);
      out.setShort(2, repairSequences[stream.track()]++).setInt(8, ~stream.ssrc());
    }
    return Interleaved.frame(stream.track(), out.setInt(4, sent.timestamp));
  }
}
