package org.lamina.node.database;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.title.PathSpelling;

/** Finds what people type in stored names, however those are spelt. */
public final class NamePattern {
  /** Characters beyond so many are not compared. */
  public static final int MAX_LENGTH = 200;

  /** An escape, or a character with its accents. */
  private static final Pattern PIECE = Pattern.compile("(?s)%\\p{XDigit}{2}|\\X");

  /**
   * Takes the characters before, since a lookbehind makes PostgreSQL's search eight times slower.
   */
  private static final String OUTSIDE_AN_ESCAPE = "(?:^[^%]?|[^%][^%]|%[^%0-9a-f])";

  private NamePattern() {}

  /** A regular expression for PostgreSQL's {@code ~*}, in any locale. */
  public static String containing(String typed) {
    String text =
        PathSpelling.readable(SqlText.clean(typed, Integer.MAX_VALUE))
            .codePoints()
            .limit(MAX_LENGTH)
            .mapToObj(Character::toString)
            .collect(joining());
    return (text.matches("(?s)\\p{XDigit}.*") ? OUTSIDE_AN_ESCAPE : "")
        + PIECE
            .matcher(text)
            .results()
            .map(MatchResult::group)
            .map(NamePattern::anySpelling)
            .collect(joining());
  }

  /** macOS writes an accent as a character of its own, where most systems compose the two. */
  private static String anySpelling(String piece) {
    if (piece.matches("\\p{Alnum}|%\\p{XDigit}{2}")) {
      return piece;
    }
    return Stream.of(
            piece, Normalizer.normalize(piece, Form.NFC), Normalizer.normalize(piece, Form.NFD))
        .distinct()
        .map(form -> form.codePoints().mapToObj(NamePattern::anyCaseOrEscape).collect(joining()))
        .collect(joining("|", "(?:", ")"));
  }

  private static String anyCaseOrEscape(int typed) {
    if (typed < 0x80 && Character.isLetterOrDigit(typed)) {
      return Character.toString(typed);
    }
    if (typed == '%') {
      return "(?:%25|%(?![0-9a-f]{2}))";
    }
    return IntStream.of(typed, Character.toLowerCase(typed), Character.toUpperCase(typed))
        .distinct()
        .mapToObj(Character::toString)
        .flatMap(
            plain -> Stream.of(typed < 0x80 ? "\\" + plain : plain, PathSpelling.escaped(plain)))
        .collect(joining("|", "(?:", ")"));
  }
}
