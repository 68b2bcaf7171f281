package org.lamina.adapter.source.rtsp;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;

/**
 * Watches a fill whose media does not come. Pictures can stand for any time, so silence is a
 * failure only if the session no longer answers, or if the title should have ended meanwhile.
 */
final class StallWatchdog {
  static final int PERIOD_MILLIS = 500;

  /** Near the title's end, silence is how some origins end it. */
  private static final int END_MILLIS = 2000;

  /** The session is asked after this long, and has as long again to answer. */
  private static final int ASK_MILLIS = 5000;

  private static final int STALL_MILLIS = 2 * ASK_MILLIS;

  /** For a first packet over TCP. Datagrams get less, since a firewall may be dropping them. */
  private static final int FIRST_PACKET_MILLIS = 30_000;

  /** When a silence is first checked by a seek; after that, each time that it has doubled. */
  private static final int LOOK_MILLIS = 20_000;

  /** A lead-in of the longest GOP, and as much again. */
  private static final int OPENING_MILLIS = 130_000;

  /** What a fill should do. */
  enum Observation {
    NOTHING,
    /** The session answers, and has had the time to send the rest of the title. */
    SILENT,
    DEAD,
    /** Find out whether the origin has footage that it does not send. */
    LOOK,
    NO_KEY_FRAME
  }

  private final MediaSession session;
  private final boolean datagrams;
  private long bytesBefore;
  private long quietMillis;
  private long unansweredMillis;
  private long openingMillis;
  private long lookMillis = LOOK_MILLIS;

  StallWatchdog(MediaSession session) {
    this.session = session;
    datagrams = session.isLossy();
  }

  /** The session has shown that it lives, though not with media. */
  void heard() {
    unansweredMillis = 0;
  }

  long quietSeconds() {
    return quietMillis / 1000;
  }

  /**
   * Call once a period.
   *
   * @param bytes of media so far
   * @param leftMillis how much of the title has not come; null if it has no end
   */
  Observation observe(long bytes, boolean opened, @Nullable Long leftMillis, boolean nearEnd) {
    boolean quiet = bytes == bytesBefore;
    bytesBefore = bytes;
    quietMillis = quiet ? quietMillis + PERIOD_MILLIS : 0;
    unansweredMillis = quiet ? unansweredMillis + PERIOD_MILLIS : 0;
    lookMillis = quiet ? lookMillis : LOOK_MILLIS;
    openingMillis += opened || quiet ? 0 : PERIOD_MILLIS;
    if (unansweredMillis == ASK_MILLIS) {
      Async.then(
          session.answers(),
          Runnable::run,
          alive -> unansweredMillis = alive ? 0 : unansweredMillis,
          failure -> {});
    }
    if (unansweredMillis >= STALL_MILLIS
        || (bytes == 0 && quietMillis >= (datagrams ? ASK_MILLIS : FIRST_PACKET_MILLIS))) {
      return Observation.DEAD;
    }
    if (leftMillis != null
        && quietMillis >= Math.max(0, leftMillis) + (nearEnd ? END_MILLIS : STALL_MILLIS)) {
      return Observation.SILENT;
    }
    if (leftMillis != null && quietMillis >= lookMillis) {
      lookMillis *= 2;
      return Observation.LOOK;
    }
    return openingMillis >= OPENING_MILLIS ? Observation.NO_KEY_FRAME : Observation.NOTHING;
  }

  Refusal silence() {
    return new Refusal(
        Refusal.Kind.SOURCE_TIMED_OUT,
        "the origin sent no media for " + Math.max(quietMillis, STALL_MILLIS) / 1000 + " s");
  }

  static Refusal noKeyFrame() {
    return new Refusal(
        Refusal.Kind.SOURCE_TIMED_OUT,
        "the origin sent no usable key frame for " + OPENING_MILLIS / 1000 + " s");
  }
}
