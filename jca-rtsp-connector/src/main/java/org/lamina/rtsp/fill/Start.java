package org.lamina.rtsp.fill;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Tracks;

/** The position that a fill asks its origin for. */
final class Start {
  /** A block's fill starts this far before it, which makes the origin begin a GOP earlier. */
  private static final MediaTime LEAD_IN = MediaTime.ofMillis(250);

  /** Recorders round the end of a span, so its footage may stop this much before. */
  private static final MediaTime BEFORE_A_HOLE = MediaTime.ofMillis(1500);

  private Start() {}

  /**
   * Null for a live source. Otherwise two milliseconds off a round time, so that an origin which
   * only echoes it can be told.
   */
  static @Nullable MediaTime of(FillOrder order, Tracks tracks) {
    if (order.title().description().duration() == null && !Feeds.isReplay(order)) {
      return null;
    }
    MediaTime wanted = order.seek() ? order.from().time() : leadIn(order.from().time(), tracks);
    return MediaTime.TOLERANCE.isBefore(wanted)
        ? MediaTime.ofMillis(wanted.micros() / 1000 + 2)
        : MediaTime.ZERO;
  }

  /** The GOP before a span's first is the last of the span before. */
  private static MediaTime leadIn(MediaTime block, Tracks tracks) {
    MediaTime before = block.minus(LEAD_IN);
    return Optional.ofNullable(tracks.spans())
        .flatMap(spans -> spans.holeAt(before))
        .map(hole -> hole.from().minus(BEFORE_A_HOLE))
        .orElse(before);
  }
}
