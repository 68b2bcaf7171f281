package org.lamina.adapter.delivery.rtsp.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.delivery.rtsp.transport.SentFrames.Sent;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.DamagedFrame;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RetransmissionOffer;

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

  private static final double LEAST_GAP = 0.02;

  /** A task for when the frames before a number have expired. */
  private record Release(long before, Runnable task) {}

  /** The requests for one packet. */
  private static final class Nacks {
    double since = Double.POSITIVE_INFINITY;

    /** When it was last sent again; infinite while it waits for that. */
    double sentAt = Double.NEGATIVE_INFINITY;
  }

  private record Repeat(
      Sent sent, int packet, Nacks nacks, Route.Stream stream, int layer, double oneWay) {}

  private final Tracks tracks;
  private final SentFrames history = new SentFrames();
  private final Deque<Release> releases = new ArrayDeque<>();

  /** By the frame's number, and the packet's within it. */
  private final NavigableMap<Long, Map<Integer, Nacks>> nacksByFrame = new TreeMap<>();

  private final Queue<Repeat> waiting =
      new PriorityQueue<>(
          Comparator.comparingInt(Repeat::layer)
              .thenComparingLong(repeat -> repeat.sent().frame().time())
              .thenComparingInt(Repeat::packet));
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
    history.add(frame, firstSequence, packets, timestamp);
  }

  /** Runs a task once every frame so far has expired. */
  void afterwards(Runnable release) {
    releases.add(new Release(history.next(), release));
    runReleases();
  }

  /**
   * @param clock the media time that is due now
   */
  void expire(long clock) {
    while (history.size() > MAX_FRAMES
        || (history.size() > 0 && !isPlayable(history.oldestFrame(), clock))) {
      history.removeOldest();
    }
    if (!nacksByFrame.isEmpty()) {
      nacksByFrame.headMap(history.oldest()).clear();
    }
    runReleases();
  }

  private void runReleases() {
    while (!releases.isEmpty() && releases.element().before() <= history.oldest()) {
      releases.remove().task().run();
    }
  }

  /**
   * Takes a request, and says whether it is the first to show that the packet is lost.
   *
   * @param doubt for how many seconds the packet must have been asked for to count as lost
   */
  boolean ask(Route.Stream stream, int sequence, double now, double roundTrip, double doubt) {
    Sent sent = history.withPacket(stream.track(), sequence);
    if (sent == null) {
      return false;
    }
    int packet = (sequence - sent.firstSequence()) & 0xffff;
    Nacks nacks =
        nacksByFrame
            .computeIfAbsent(sent.number(), first -> new HashMap<>())
            .computeIfAbsent(packet, first -> new Nacks());
    nacks.since = Math.min(nacks.since, now);
    // What was sent less than a round trip ago may be on its way.
    if (now - nacks.since < doubt
        || now - nacks.sentAt < Math.max(LEAST_GAP, roundTrip)
        || waiting.size() >= MAX_WAITING) {
      return false;
    }
    boolean first = nacks.sentAt == Double.NEGATIVE_INFINITY;
    nacks.sentAt = Double.POSITIVE_INFINITY;
    waiting.add(new Repeat(sent, packet, nacks, stream, layer(sent.frame()), roundTrip / 2));
    return first;
  }

  /**
   * The next packet to repeat, in interleaved framing; null if there is none, or no rate for it.
   *
   * @param sending the viewing's rate
   */
  @Nullable ByteBuf next(double now, long clock, double sending) {
    while (!waiting.isEmpty() && budget.credit(now, Math.max(LEAST_RATE, SHARE * sending)) > 0) {
      Repeat repeat = waiting.remove();
      Sent sent = repeat.sent();
      // The block of an expired frame may have been unmapped.
      if (sent.number() >= history.oldest()
          && isPlayable(sent.frame(), clock + Math.round(1e6 * repeat.oneWay()))) {
        ByteBuf packet;
        try {
          packet = packet(repeat);
        } catch (DamagedFrame | InternalError damage) {
          continue; // The packet stays lost.
        }
        repeat.nacks().sentAt = now;
        budget.spend(packet.readableBytes());
        count++;
        return packet;
      }
    }
    return null;
  }

  private static boolean isPlayable(Frame frame, long clock) {
    return frame.time() + 1000L * RetransmissionOffer.MILLIS > clock;
  }

  private int layer(Frame frame) {
    return !tracks.isPicture(frame) || frame.role().startsGop() || frame.role() == FrameRole.PLAIN
        ? 0
        : frame.role() == FrameRole.DISPOSABLE ? 2 : 1;
  }

  /**
   * As it was, or in a stream of its own with its number before the payload (RFC 4588 section 4).
   */
  private ByteBuf packet(Repeat repeat) {
    Sent sent = repeat.sent();
    Route.Stream stream = repeat.stream();
    RtpPacket original = sent.frame().packets().get(repeat.packet());
    int sequence = sent.firstSequence() + repeat.packet();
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
    return Interleaved.frame(stream.track(), out.setInt(4, sent.timestamp()));
  }
}
