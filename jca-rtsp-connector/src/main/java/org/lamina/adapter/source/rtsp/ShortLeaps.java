package org.lamina.adapter.source.rtsp;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lamina.media.timeline.TimestampLeap;

/**
 * The short leaps that one camera's or title's fills have stopped at. A variable frame rate looks
 * the same until it is fetched again, so this bounds how often that is done. Safe on any thread.
 */
final class ShortLeaps {
  /** Once so many have proved to be the footage's own, all are believed. */
  private static final int MAX_OWN = 3;

  /** After so many second fetches, or one in vain, a gap that took its time is believed. */
  private static final int MAX_DOUBTED = 8;

  private static final int MAX_KEPT = 64;

  private record Step(int track, int before, int after) {}

  /** Each with whether a second fill has repeated it. */
  private final Map<Step, Boolean> doubted = new LinkedHashMap<>();

  private int own;

  /** Notes a leap that it does not believe. */
  synchronized boolean believes(TimestampLeap leap) {
    var step = new Step(leap.track(), leap.before(), leap.after());
    if (doubted.containsKey(step)) {
      own += doubted.replace(step, false, true) ? 1 : 0;
      return true;
    }
    if (own >= MAX_OWN
        || (leap.kind() == TimestampLeap.Kind.WAITED_OUT
            && (own > 0 || doubted.size() >= MAX_DOUBTED))) {
      return true;
    }
    if (doubted.size() == MAX_KEPT) {
      doubted.remove(doubted.keySet().iterator().next());
    }
    doubted.put(step, false);
    return false;
  }
}
