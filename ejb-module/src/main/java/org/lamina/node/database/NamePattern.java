package org.lamina.node.database;

import static java.util.stream.Collectors.joining;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.title.PathSpelling;

/** Finds what people type in stored names, however those are spelt. */
public final class NamePattern {
  /** Characters beyond so many are not compared. */
  public static final int MAX_LENGTH = 200;

  private static final Pattern PIECE = Pattern.compile("(?s)%\\p{XDigit}{2}|.");
  private static final String OUTSIDE_AN_ESCAPE = "(?<!%)(?<!%[0-9a-f])";

  private NamePattern() {}

  /** A regular expression for PostgreSQL's {@code ~*}, in any locale. */
  public static String containing(String typed) {
    String text = PathSpelling.readable(SqlText.clean(typed, Integer.MAX_VALUE));
    return (text.matches("(?s)\\p{XDigit}.*") ? OUTSIDE_AN_ESCAPE : "")
        + PIECE
            .matcher(text)
            .results()
            .limit(MAX_LENGTH)
            .map(MatchResult::group)
            .map(NamePattern::anySpelling)
            .collect(joining());
  }

  private static String anySpelling(String piece) {
    if (piece.matches("\\p{Alnum}|%..")) {
      return piece;
    }
    if (piece.equals("%")) {
      return "(?:%25|%(?![0-9a-f]{2}))";
    }
    int typed = piece.codePointAt(0);
    return IntStream.of(typed, Character.toLowerCase(typed), Character.toUpperCase(typed))
        .distinct()
        .mapToObj(Character::toString)
        .flatMap(
            plain -> Stream.of(typed < 0x80 ? "\\" + plain : plain, PathSpelling.escaped(plain)))
        .collect(joining("|", "(?:", ")"));
  }
}
