package org.lamina.adapter.delivery.rtsp.session;

import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;

/** What a group has been sent while one of its members was playing. Safe on any thread. */
final class MulticastShare {
  private static final DeliveryStats NOTHING =
      new DeliveryStats("udp", false, MediaTime.ZERO, 0, 0, PathFit.UNKNOWN, 0, WaitStats.NONE);

  private final Supplier<DeliveryStats> group;
  private DeliveryStats untilLastPause = NOTHING;

  /** The group's counts at the member's PLAY; null unless it plays. */
  private @Nullable DeliveryStats atPlay;

  MulticastShare(Supplier<DeliveryStats> group) {
    this.group = group;
  }

  /**
   * For the viewing that sends to a group: its members have the counts, and sums take each once.
   */
  static DeliveryStats withoutCounts(DeliveryStats sent) {
    return new DeliveryStats(
        sent.transport(),
        sent.playing(),
        sent.position(),
        0,
        0,
        PathFit.UNKNOWN,
        0,
        WaitStats.NONE);
  }

  synchronized void play() {
    if (atPlay == null) {
      atPlay = group.get();
    }
  }

  synchronized void pause() {
    if (atPlay != null) {
      untilLastPause = until(group.get(), atPlay, false);
      atPlay = null;
    }
  }

  synchronized DeliveryStats delivery() {
    return atPlay == null ? untilLastPause : until(group.get(), atPlay, true);
  }

  private DeliveryStats until(DeliveryStats now, DeliveryStats start, boolean playing) {
    ToLongFunction<ToLongFunction<DeliveryStats>> share =
        count ->
            count.applyAsLong(untilLastPause) + count.applyAsLong(now) - count.applyAsLong(start);
    PathFit fit = now.fit();
    return new DeliveryStats(
        now.transport(),
        playing,
        now.position(),
        share.applyAsLong(DeliveryStats::bytes),
        share.applyAsLong(DeliveryStats::cachedBytes),
        new PathFit(
            fit.control(),
            fit.bitsPerSecond(),
            fit.allowedBitsPerSecond(),
            fit.roundTripMillis(),
            fit.loss(),
            fit.layers(),
            share.applyAsLong(stats -> stats.fit().pictures()),
            share.applyAsLong(stats -> stats.fit().droppedPictures()),
            share.applyAsLong(stats -> stats.fit().retransmittedPackets())),
        share.applyAsLong(DeliveryStats::peerBytes),
        new WaitStats(
            null,
            share.applyAsLong(stats -> stats.experience().freezes()),
            share.applyAsLong(stats -> stats.experience().frozenMicros()),
            share.applyAsLong(stats -> stats.experience().playedMicros()),
            share.applyAsLong(stats -> stats.experience().lostPictures())));
  }
}
