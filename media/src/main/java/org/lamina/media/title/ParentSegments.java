package org.lamina.media.title;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the {@code ..} segments that would lead a request out of an origin's registered folder. */
public final class ParentSegments {
  private static final Pattern ESCAPE = Pattern.compile("%(?:u00)?(\\p{XDigit}{2})");

  /** Servers drop what follows a semicolon or NUL in a segment, and Windows its final spaces. */
  private static final Pattern CLIMB =
      Pattern.compile("(?:^|[/\\\\])\\.\\.[. ]*(?:$|[/\\\\;?#\\x00])");

  private static final int MAX_DECODINGS = 4;

  private ParentSegments() {}

  /**
   * An origin, or the servers in front of it, may decode a path more than once. Give it no query.
   */
  public static boolean areIn(String path) {
    if (!path.contains("..") && !path.contains("%")) {
      return false;
    }
    String text = path;
    for (int round = 0; round <= MAX_DECODINGS; round++) {
      if (CLIMB.matcher(text).find()) {
        return true;
      }
      if (!ESCAPE.matcher(text).find()) {
        return false;
      }
      text =
          ESCAPE
              .matcher(text)
              .replaceAll(
                  hex ->
                      Matcher.quoteReplacement(
                          Character.toString(Integer.parseInt(hex.group(1), 16))));
    }
    return true;
  }
}
