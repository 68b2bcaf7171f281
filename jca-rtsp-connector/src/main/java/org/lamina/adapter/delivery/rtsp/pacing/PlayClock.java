package org.lamina.adapter.delivery.rtsp.pacing;

/**
 * Which media time of a viewing is due, in microseconds. It is put back where lateness is not to be
 * made up.
 */
final class PlayClock {
  /** After a wait, at most this much is made up; the rest delays the clock. */
  private static final long MAX_CATCH_UP = 1_000_000;

  /**
   * A block that is still arriving cannot be sent ahead of its time. So on a tight path the clock
   * is put back by this much, once, and the player waits for as much of it as is needed.
   */
  static final long GRACE = 1_500_000;

  /** {@link System#nanoTime} in microseconds, times the scale, minus this, is the media time. */
  private long origin;

  private long grace;
  private boolean starved;

  private double scale = 1;

  void start(long position, long now, double newScale) {
    scale = newScale;
    origin = scaled(now) - position;
    grace = 0;
    starved = false;
  }

  long at(long now) {
    return scaled(now) - origin;
  }

  void skip(long micros) {
    origin -= micros;
  }

  /** The media time that would be due had {@link #giveGrace} not been called. */
  long withoutGrace(long now) {
    return at(now) + grace;
  }

  void giveGrace() {
    origin += GRACE - grace;
    grace = GRACE;
  }

  /** The frames have run out, so the next will be late through no fault of the path. */
  void starve() {
    starved = true;
  }

  /**
   * The viewing has come to a frame.
   *
   * @param limited whether lateness would cost the viewer pictures; a wait is then not made up
   */
  void reach(long due, long now, boolean limited) {
    origin = Math.max(origin, scaled(now) - due - (starved && limited ? 0 : MAX_CATCH_UP));
    starved = false;
  }

  private long scaled(long now) {
    return Math.round(scale * now / 1000);
  }
}
