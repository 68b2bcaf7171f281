package org.lamina.node.web.rules;

/**
 * The bytes of an object from one offset up to, and without, another.
 *
 * @param to {@link #UNKNOWN} for all the rest of an object of unknown length
 */
public record Span(long from, long to) {
  /** A length that only the end of the body will tell. It lies beyond every offset. */
  public static final long UNKNOWN = Long.MAX_VALUE;

  public static final Span EMPTY = new Span(0, 0);

  public boolean isEmpty() {
    return to <= from;
  }

  public boolean covers(Span other) {
    return other.isEmpty() || (from <= other.from && other.to <= to);
  }

  /** As the value of a Range field. */
  public String range() {
    return "bytes=" + from + "-" + (to == UNKNOWN ? "" : Long.toString(to - 1));
  }
}
