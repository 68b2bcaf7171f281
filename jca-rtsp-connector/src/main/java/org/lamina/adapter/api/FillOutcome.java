package org.lamina.adapter.api;

/**
 * How a fill ended.
 *
 * @param bytes media bytes taken from the origin
 * @param cause in words, empty unless it failed
 */
public record FillOutcome(Kind kind, long bytes, String cause) {
  /** The ways in which a fill ends. */
  public enum Kind {
    /** It reached the title's end, or was stopped. */
    DONE,
    /** The origin refused, broke off or could not be reached. */
    FAILED,
    /**
     * It stopped where the origin leapt or ended early. Another fill will show whether that is the
     * title's own.
     */
    IN_DOUBT,
    /** The origin now has other footage under the title's name. */
    CHANGED
  }
}
