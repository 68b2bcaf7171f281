package org.lamina.rtsp.api;

/**
 * A place where a viewing can pass from one source to another: a key frame, known by its time and
 * by a fingerprint of its picture data.
 *
 * @param print {@link #NO_PRINT} where only the time is known: at a title's ends, at a viewer's
 *     seek, and in payload formats whose frames Lamina cannot read
 */
public record Landmark(MediaTime time, int print) {
  public static final int NO_PRINT = 0;
  public static final Landmark START = at(MediaTime.ZERO);

  public static Landmark at(MediaTime time) {
    return new Landmark(time, NO_PRINT);
  }

  public boolean hasPrint() {
    return print != NO_PRINT;
  }

  /** Whether both are the same frame. */
  public boolean matches(Landmark other) {
    return print == other.print && time.isNear(other.time);
  }
}
