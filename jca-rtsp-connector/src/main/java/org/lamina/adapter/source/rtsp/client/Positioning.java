package org.lamina.adapter.source.rtsp.client;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.timeline.PlayClaim.Confirmation;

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
    @Nullable UrlWindow window) {
  /** Recorders give their times in whole seconds. */
  private static final MediaTime ROUNDING = MediaTime.ofMillis(1000);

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
        .add("Range", new NptRange(position == null ? MediaTime.ZERO : position, null));
  }

  PlayClaim claim(Headers answer, Map<Integer, RtpInfo> info) {
    if (from == null) {
      return new PlayClaim(MediaTime.ZERO, null, info);
    }
    String range = answer.first("Range").orElse("");
    NptRange npt = NptRange.parse(range).orElse(null);
    MediaTime stated = npt == null ? null : npt.start();
    if (epoch == null) {
      return claim(
          from,
          stated,
          info,
          isUnconfirmed() && !endsAtTheEnd(npt) ? Confirmation.UNSHOWN : Confirmation.SHOWN);
    }
    Optional<Instant> clock = ClockRange.parse(range).stream().findFirst().map(ClockRange::start);
    if (clock.isPresent()) {
      return byTheClock(from, clock.get(), epoch, info);
    }
    boolean start = from.equals(MediaTime.ZERO);
    if (npt == null) {
      return claim(
          from, null, info, start && !isUnconfirmed() ? Confirmation.SHOWN : Confirmation.UNSHOWN);
    }
    if (stated != null && endsAtTheEnd(npt) && !from.plus(ROUNDING).isBefore(stated)) {
      return claim(from, stated, info, Confirmation.SHOWN);
    }
    if (isWindowsStart()) {
      return claim(
          from,
          null,
          info,
          stated == null
              ? Confirmation.NOW
              : isUnconfirmed() ? Confirmation.BY_URL : Confirmation.SHOWN);
    }
    if (stated == null || isUnconfirmed()) {
      return claim(from, null, info, Confirmation.LIVE);
    }
    return claim(from, null, info, start ? Confirmation.SHOWN : Confirmation.UNSHOWN);
  }

  /** Nothing but the origin's own footage can make it name another time than it was asked for. */
  private PlayClaim byTheClock(
      MediaTime asked, Instant clock, Instant zero, Map<Integer, RtpInfo> info) {
    if (end != null && !clock.isBefore(end)) {
      return claim(asked, null, info, Confirmation.LIVE);
    }
    MediaTime stated = ClockRange.positionOf(zero, clock);
    long off = Math.abs(stated.minus(asked).micros());
    boolean echo =
        isUnconfirmed() ? off < ROUNDING.micros() : off < 500 && !asked.equals(MediaTime.ZERO);
    return claim(asked, stated, info, echo ? Confirmation.UNSHOWN : Confirmation.SHOWN);
  }

  private PlayClaim claim(
      MediaTime asked,
      @Nullable MediaTime stated,
      Map<Integer, RtpInfo> info,
      Confirmation source) {
    return new PlayClaim(asked, stated, info, epoch, source, PlayClaim.Basis.ANNOUNCED);
  }

  /** Whether the origin has described nothing that a live source would not. */
  private boolean isUnconfirmed() {
    return window == null ? epoch != null && end == null : !window.confirmed();
  }

  /** A live source would not know the title's length. */
  private boolean endsAtTheEnd(@Nullable NptRange npt) {
    MediaTime stated = npt == null ? null : npt.end();
    Duration length =
        epoch != null && end != null
            ? Duration.between(epoch, end)
            : window == null ? null : window.length();
    return stated != null
        && length != null
        && Math.abs(stated.micros() - 1000 * length.toMillis()) <= ROUNDING.micros();
  }
}
