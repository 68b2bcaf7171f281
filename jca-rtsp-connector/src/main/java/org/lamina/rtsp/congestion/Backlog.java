package org.lamina.rtsp.congestion;

/**
 * The rate of a TCP viewer: what its socket takes while frames are waiting for it. TCP does the
 * congestion control; this only finds out its result, and keeps what is unsent short.
 */
public final class Backlog {
  /** The seconds of media that may be unsent. */
  private static final double KEPT = 0.3;

  private static final double LEAST_KEPT_BYTES = 8 << 10;

  /** Frames must have waited this long, and for the round trips of a slow start, to set a limit. */
  private static final double PATIENCE = 0.7;

  private static final int SLOW_START_TRIPS = 6;

  /** A closed window may be a slow link behind a relay, but also a player that is busy for now. */
  private static final double READER_PATIENCE = 2.5;

  private static final int READER_GULPS = 3;

  /**
   * A viewer that takes nothing for this long has stopped reading; that says nothing of its path.
   */
  private static final double STALL = 2;

  /** A spell of waiting is over after this long without any. */
  private static final double CALM = 0.5;

  /** In each second without waiting, the limit rises by this factor. */
  private static final double GROWTH = 1.15;

  /**
   * A socket over one tick.
   *
   * @param taken the bytes that the viewer acknowledged
   * @param held whether frames were due at its start that had no room
   * @param windowClosed whether it was the viewer's receive window that held the socket up
   */
  public record Tick(
      double seconds, long taken, boolean held, boolean windowClosed, double roundTrip) {}

  private final Average drain = new Average(2);
  private double rate = Rates.UNLIMITED;
  private double heldFor;
  private double closedFor;
  private double calmFor;
  private double stuckFor;
  private int gulps;

  public double rate() {
    return rate;
  }

  /** How many bytes may be unsent, for a viewer that has lately been sent at a rate. */
  public double room(double sending) {
    return Math.max(LEAST_KEPT_BYTES, KEPT * (Rates.isLimit(rate) ? rate : 2 * sending));
  }

  public void observe(Tick tick, Demand demand) {
    if (tick.held()) {
      held(tick);
      return;
    }
    calmFor += tick.seconds();
    if (calmFor > CALM) {
      endSpell();
      rate *= Math.pow(GROWTH, tick.seconds());
      if (rate > 2 * demand.whole()) {
        rate = Rates.UNLIMITED;
      }
    }
  }

  private void held(Tick tick) {
    calmFor = 0;
    gulps += tick.taken() > 0 && stuckFor > 0 ? 1 : 0;
    stuckFor = tick.taken() > 0 ? 0 : stuckFor + tick.seconds();
    if (stuckFor > STALL) {
      endSpell();
      rate = tick.windowClosed() ? Rates.UNLIMITED : rate;
      return;
    }
    heldFor += tick.seconds();
    closedFor += tick.windowClosed() ? tick.seconds() : 0;
    drain.add((double) tick.taken(), tick.seconds());
    boolean sure =
        closedFor > heldFor / 2
            ? heldFor > READER_PATIENCE && (gulps >= READER_GULPS || heldFor > 2 * READER_PATIENCE)
            : heldFor > Math.max(PATIENCE, SLOW_START_TRIPS * tick.roundTrip());
    if (sure) {
      rate = Math.max(Rates.LEAST, drain.value());
    }
  }

  private void endSpell() {
    heldFor = 0;
    closedFor = 0;
    gulps = 0;
    drain.clear();
  }
}
