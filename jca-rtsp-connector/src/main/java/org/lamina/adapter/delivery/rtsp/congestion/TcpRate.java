package org.lamina.adapter.delivery.rtsp.congestion;

/**
 * The rate of a TCP viewer: what its socket takes while frames are waiting for it. TCP does the
 * congestion control; this only finds out its result, and keeps what is unsent short.
 */
public final class TcpRate {
  /** The seconds of media that may be unsent. */
  private static final double KEPT = 0.3;

  private static final double LEAST_KEPT_BYTES = 8 << 10;

  /** Frames must have waited this long, and for the round trips of a slow start, to set a limit. */
  private static final double MIN_BACKLOG_SECONDS = 0.7;

  private static final int SLOW_START_TRIPS = 6;

  /**
   * A viewer that takes nothing for this long has stopped reading; that says nothing of its path.
   */
  private static final double STALL = 2;

  /** A backlog is over after so many seconds in which no frame has waited. */
  private static final double CALM = 0.5;

  /** In each second without waiting, the limit rises by this factor. */
  private static final double GROWTH = 1.15;

  /**
   * A socket over one tick.
   *
   * @param taken the bytes that the viewer acknowledged
   * @param held whether frames were due at its start that had no room
   * @param emptied whether nothing was unsent at its end
   * @param windowClosed whether it was the viewer's receive window that held the socket up
   */
  public record Tick(
      double seconds,
      long taken,
      boolean held,
      boolean emptied,
      boolean windowClosed,
      double roundTrip) {}

  private final DecayingRatio drain = new DecayingRatio(2);
  private double rate = Rates.UNLIMITED;
  private RelayBottleneck relay = new RelayBottleneck();
  private double fullFor;
  private boolean closed;
  private boolean sure;
  private double calmFor;
  private double stuckFor;

  public double rate() {
    return rate;
  }

  /** How many bytes may be unsent, for a viewer that has lately been sent at a rate. */
  public double room(double sending) {
    return Math.max(LEAST_KEPT_BYTES, KEPT * (Rates.isLimit(rate) ? rate : 2 * sending));
  }

  public void observe(Tick tick, TitleRate demand) {
    if (tick.held()) {
      held(tick);
      return;
    }
    calmFor += tick.seconds();
    if (calmFor > CALM) {
      endBacklog();
      rate *= Math.pow(GROWTH, tick.seconds());
      if (rate > 2 * demand.whole()) {
        rate = Rates.UNLIMITED;
      }
    }
  }

  /** A socket that has emptied says only that it can take more, however long the tick was. */
  private void held(Tick tick) {
    calmFor = 0;
    stuckFor = tick.taken() > 0 ? 0 : stuckFor + tick.seconds();
    if (stuckFor > STALL) {
      endBacklog();
      rate = tick.windowClosed() ? Rates.UNLIMITED : rate;
      return;
    }
    closed |= tick.windowClosed();
    fullFor =
        tick.emptied() || tick.windowClosed()
            ? 0
            : fullFor + Math.min(tick.seconds(), MIN_BACKLOG_SECONDS / 3);
    relay.add(tick.taken(), tick.seconds());
    drain.add((double) tick.taken(), tick.seconds());
    sure |=
        fullFor > Math.max(MIN_BACKLOG_SECONDS, SLOW_START_TRIPS * tick.roundTrip())
            || (closed && relay.isSteady());
    if (sure) {
      rate = Math.max(Rates.LEAST, drain.value());
    }
  }

  private void endBacklog() {
    if (drain.isKnown()) {
      fullFor = 0;
      closed = false;
      sure = false;
      relay = new RelayBottleneck();
      drain.clear();
    }
  }
}
