package org.lamina.media.time;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A range in normal play time (RFC 2326 section 3.6), from a Range header or an SDP.
 *
 * @param start null for "now", or where the start is left out
 * @param end null for an open end
 */
public record NptRange(@Nullable MediaTime start, @Nullable MediaTime end) {
  /** Possessive, or a run of spaces would hold up an event loop for its length squared. */
  private static final Pattern NPT =
      Pattern.compile(
          "npt\\s*+[=:]\\s*+([^-\\s]*+)\\s*+-\\s*+([^;,\\s]*+)\\s*+(?:[;,].*)?",
          Pattern.CASE_INSENSITIVE);

  /** Beyond the RFC: minutes without hours, and the exponent that C's %g prints. */
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:(\\d{1,5}):)?(\\d{1,2}):)?(\\d(?:\\.\\d*)?e\\+0{0,2}[0-8]|\\d{1,9}(?:\\.\\d*)?|\\.\\d+)");

  /** Empty if the text is no npt range. */
  public static Optional<NptRange> parse(String text) {
    Matcher npt = NPT.matcher(text.strip());
    if (!npt.matches() || !isTime(npt.group(1)) || !isTime(npt.group(2))) {
      return Optional.empty();
    }
    return Optional.of(new NptRange(time(npt.group(1)), time(npt.group(2))));
  }

  private static boolean isTime(String text) {
    return text.isEmpty() || text.equalsIgnoreCase("now") || TIME.matcher(text).matches();
  }

  private static @Nullable MediaTime time(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return null;
    }
    long minutes =
        (time.group(1) == null ? 0 : Long.parseLong(time.group(1)) * 60)
            + (time.group(2) == null ? 0 : Long.parseLong(time.group(2)));
    return MediaTime.ofSeconds(minutes * 60 + Double.parseDouble(time.group(3)));
  }

  @Override
  public String toString() {
    return "npt=" + (start == null ? "now" : start) + "-" + (end == null ? "" : end);
  }
}
