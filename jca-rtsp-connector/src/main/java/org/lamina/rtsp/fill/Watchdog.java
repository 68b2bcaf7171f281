package org.lamina.rtsp.fill;

import org.lamina.rtsp.api.Refusal;

/** Counts how long a fill has gone without media, and without a block to put it in. */
final class Watchdog {
  static final int PERIOD_MILLIS = 500;

  private static final int QUIET_MILLIS = 2000;
  private static final int STALL_MILLIS = 10_000;
  private static final int OPENING_MILLIS = 60_000;

  private long bytesBefore;
  private int quietMillis;
  private int openingMillis;

  /** Call once a period, with the bytes received so far. */
  void observe(long bytes, boolean opened) {
    quietMillis = bytes == bytesBefore ? quietMillis + PERIOD_MILLIS : 0;
    openingMillis += opened ? 0 : PERIOD_MILLIS;
    bytesBefore = bytes;
  }

  /** Near the title's end, silence is how some origins end it. */
  boolean isSilent(boolean nearEnd) {
    return quietMillis >= (nearEnd ? QUIET_MILLIS : STALL_MILLIS);
  }

  boolean isStuckOpening() {
    return openingMillis >= OPENING_MILLIS;
  }

  static Refusal silence() {
    return new Refusal(504, "the origin sent no media for " + STALL_MILLIS / 1000 + " s");
  }

  static Refusal noKeyFrame() {
    return new Refusal(
        504, "the origin sent no usable key frame for " + OPENING_MILLIS / 1000 + " s");
  }
}
