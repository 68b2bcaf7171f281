package org.lamina.adapter.delivery.rtsp.session;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites a Range header that a player has spelt loosely into the form of RFC 2326. */
final class RangeSpelling {
  private static final Pattern CLOCK = Pattern.compile("(?is)\\d{8}T\\d{6}.*");

  private static final String TIME = "[\\d.:,]*+|now|beginning|current|end";

  /** Possessive, so that no run of spaces or digits is tried more than once. */
  private static final Pattern NPT =
      Pattern.compile(
          "(?is)(?:npt\\s*+[=:]?+)?\\s*+(?<start>-0[.,]0*+(?=-)|"
              + TIME
              + ")\\s*+(?:-\\s*+(?<end>-[\\d.,]++|"
              + TIME
              + "))?\\s*+(?:;.*)?");

  /** Players put these where they know no end. */
  private static final Pattern NO_END = Pattern.compile("(?i)-.*|end|[0.:]*+");

  private RangeSpelling() {}

  /** Empty if it is blank. What is no loose form of a range stays as it is. */
  static Optional<String> standard(String header) {
    String text = header.strip();
    if (text.isEmpty()) {
      return Optional.empty();
    }
    if (CLOCK.matcher(text).matches()) {
      return Optional.of("clock=" + text);
    }
    Matcher npt = NPT.matcher(text);
    if (!npt.matches()) {
      return Optional.of(text);
    }
    String end = npt.group("end") == null ? "" : npt.group("end").replace(',', '.');
    String start =
        npt.group("start")
            .replace(',', '.')
            .replaceFirst("(?i)^(?:beginning|-0.*)$", "0")
            .replaceFirst("(?i)^current$", "now");
    return Optional.of("npt=" + start + "-" + (NO_END.matcher(end).matches() ? "" : end));
  }
}
