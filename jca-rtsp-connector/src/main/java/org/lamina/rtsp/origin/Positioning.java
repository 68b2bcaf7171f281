package org.lamina.rtsp.origin;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.message.ClockRange;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Range;
import org.lamina.rtsp.message.RtpInfo;
import org.lamina.rtsp.timeline.Claim;

/**
 * Asks an origin for a position, in npt or by the clock, and reads where it says that it starts.
 *
 * @param from null for a source that has no positions
 * @param epoch the clock time of position 0; null for a title that is played by npt
 * @param end of a recording that has one
 * @param window null unless the URL itself names the footage
 */
record Positioning(
    @Nullable MediaTime from,
    @Nullable Instant epoch,
    @Nullable Instant end,
    @Nullable Window window) {
  Headers range() {
    return from == null || epoch == null
        ? fromTheStartOr(from)
        : new Headers()
            .add(
                "Range",
                new ClockRange(ClockRange.instantOf(epoch, from), isOpenEnded() ? null : end));
  }

  private boolean isOpenEnded() {
    return window != null && window.end() == null && !window.confirmed();
  }

  /** Whether any answer will do, because the origin can only start at the right footage. */
  boolean isWindowsStart() {
    return epoch != null && window != null && MediaTime.ZERO.equals(from);
  }

  static Headers fromTheStartOr(@Nullable MediaTime position) {
    return new Headers()
        .add("Range", new Range(position == null ? MediaTime.ZERO : position, null));
  }

  Claim claim(Headers answer, Map<Integer, RtpInfo> info) throws Refusal {
    String range = answer.first("Range").orElse("");
    if (from == null) {
      return new Claim(MediaTime.ZERO, null, info);
    }
    if (epoch == null) {
      return new Claim(from, Range.parse(range).map(Range::start).orElse(null), info);
    }
    Optional<Instant> stated = ClockRange.parse(range).stream().findFirst().map(ClockRange::start);
    boolean live = Range.parse(range).filter(npt -> npt.start() == null).isPresent();
    if (stated.isEmpty() && (live || end == null) && !isWindowsStart()) {
      throw new Refusal(
          457, "the origin does not confirm the clock time, and may be sending live footage");
    }
    return new Claim(
        from, stated.map(start -> ClockRange.positionOf(epoch, start)).orElse(null), info, epoch);
  }
}
