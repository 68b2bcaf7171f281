package org.lamina.adapter.delivery.rtsp.congestion;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;

/**
 * Tells a narrow link behind a TCP relay from a player that is short of CPU. Both close the receive
 * window, and open it now and then; but a link takes its bursts at a steady rate.
 */
final class RelayBottleneck {
  /** The rate is taken from the start of a burst to that of another, at least this much later. */
  private static final double SPAN = 1.5;

  private static final int SPANS = 3;
  private static final double SPREAD = 1.2;

  private final Deque<Double> rates = new ArrayDeque<>();
  private double seconds = Double.NaN;

  /** How long every tick has taken something: through a small window, a link seems to flow. */
  private double flowing;

  private long bytes;
  private long before = Long.MAX_VALUE;

  void add(long taken, double elapsed) {
    boolean starts = taken > 0 && (before == 0 || flowing > SPAN / 2 || Double.isNaN(seconds));
    before = taken;
    flowing = taken > 0 ? flowing + elapsed : 0;
    if (starts && seconds >= SPAN) {
      rates.addFirst(bytes / seconds);
      if (rates.size() > SPANS) {
        rates.removeLast();
      }
    }
    if (starts && (seconds >= SPAN || Double.isNaN(seconds))) {
      seconds = 0;
      bytes = 0;
    }
    seconds += elapsed;
    bytes += taken;
  }

  boolean isSteady() {
    return rates.size() == SPANS && Collections.max(rates) <= SPREAD * Collections.min(rates);
  }
}
