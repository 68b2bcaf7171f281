package org.lamina.node.webcache.rules;

/**
 * The bytes of an object from one offset up to, and without, another.
 *
 * @param to {@link #UNKNOWN} for all the rest of an object of unknown length
 */
public record ByteSpan(long from, long to) {
  /** A length that only the end of the body will tell. It lies beyond every offset. */
  public static final long UNKNOWN = Long.MAX_VALUE;

  public static final ByteSpan EMPTY = new ByteSpan(0, 0);

  public boolean isEmpty() {
    return to <= from;
  }

  public boolean covers(ByteSpan other) {
    return other.isEmpty() || (from <= other.from && other.to <= to);
  }

  /** As the value of a Range field. */
  public String range() {
    return "bytes=" + from + "-" + (to == UNKNOWN ? "" : Long.toString(to - 1));
  }
}
