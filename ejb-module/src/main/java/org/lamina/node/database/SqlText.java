package org.lamina.node.database;

/** Fits outside text to PostgreSQL, whose text holds neither NUL nor half a surrogate pair. */
public final class SqlText {
  private static final int REPLACEMENT = 0xFFFD;

  private SqlText() {}

  public static boolean isExact(String text) {
    return text.codePoints().allMatch(SqlText::fits);
  }

  /** At most {@code limit} characters, with U+FFFD for each that does not fit and "…" at a cut. */
  public static String clean(String text, int limit) {
    boolean cut = text.codePointCount(0, text.length()) > limit;
    var clean = new StringBuilder();
    text.codePoints()
        .limit(cut ? limit - 1 : limit)
        .forEach(c -> clean.appendCodePoint(fits(c) ? c : REPLACEMENT));
    return cut ? clean + "…" : clean.toString();
  }

  private static boolean fits(int codePoint) {
    return codePoint != 0 && Character.getType(codePoint) != Character.SURROGATE;
  }
}
