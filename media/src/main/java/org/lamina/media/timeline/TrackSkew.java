package org.lamina.media.timeline;

import java.util.Arrays;

/**
 * How far the other tracks have been seen to trail or to lead the lead track. When a track falls
 * silent, as the shorter one does at its end, viewers wait for it only a little longer than that.
 */
final class TrackSkew {
  private static final long MARGIN = 400_000;
  private static final long UNSEEN = Long.MIN_VALUE / 2;

  private final long[] behind;
  private long latestOther = UNSEEN;
  private long latestLead = UNSEEN;
  private long ahead = UNSEEN;

  TrackSkew(int tracks) {
    behind = new long[tracks];
    Arrays.fill(behind, UNSEEN);
  }

  void lead(long time) {
    if (latestLead != UNSEEN && latestOther != UNSEEN) {
      ahead = Math.max(ahead, latestOther - latestLead);
    }
    latestLead = Math.max(latestLead, time);
  }

  void other(int track, long time) {
    if (latestLead != UNSEEN) {
      behind[track] = Math.max(behind[track], latestLead - time);
    }
    latestOther = Math.max(latestOther, time);
  }

  /** How long the lead track goes on before another counts as silent, in microseconds. */
  long waitFor(int track, long atMost) {
    return patience(behind[track], atMost);
  }

  /** How long the others go on before the lead track counts as silent. */
  long waitForLead(long atMost) {
    return patience(ahead, atMost);
  }

  private static long patience(long seen, long atMost) {
    return seen == UNSEEN ? atMost : Math.min(atMost, Math.max(0, seen) + MARGIN);
  }
}
