package org.lamina.media.title;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The ways to write one path. Players differ in which characters they percent-encode, and GStreamer
 * changes that between DESCRIBE and SETUP.
 */
public final class PathSpelling {
  private static final HexFormat ESCAPES = HexFormat.of().withPrefix("%").withUpperCase();
  private static final Pattern USUAL = Pattern.compile("[\\w.~/?&=-]*");

  /** An escape, a stray percent sign, or a character that no URL may hold. */
  private static final Pattern IN_PATH =
      Pattern.compile(
          "%\\p{XDigit}{2}|[% \"#<>\\[\\\\\\]^`{|}]|[^\\p{ASCII}\\p{Cc}\\p{Cs}\\ufffd]");

  private static final Pattern IN_QUERY =
      Pattern.compile("%[89a-fA-F]\\p{XDigit}| |[^\\p{ASCII}\\p{Cc}\\p{Cs}\\ufffd]");

  /** Devices give {@code & ; +} a meaning in paths, so those stay as they were written. */
  private static final Pattern LITERAL = Pattern.compile("[\\w.~!$'()*,:@-]");

  private static final Pattern OPTIONAL = Pattern.compile("[!$'()*,:@]");

  /** As many escapes as their first byte announces for one character of UTF-8. */
  private static final Pattern CHARACTER =
      Pattern.compile(
          "(?i)%[0-7]\\p{XDigit}|%[cd]\\p{XDigit}%[89ab]\\p{XDigit}"
              + "|%e\\p{XDigit}(?:%[89ab]\\p{XDigit}){2}|%f\\p{XDigit}(?:%[89ab]\\p{XDigit}){3}");

  private PathSpelling() {}

  /**
   * The one spelling by which a title is known. From the first {@code ?} or {@code =} on, only
   * spaces and characters beyond ASCII change. Control characters and broken text are left for the
   * caller to refuse. The SQL function {@code canonical_path} does the same.
   */
  public static String canonical(String path) {
    if (USUAL.matcher(path).matches()) {
      return path;
    }
    int query = queryStart(path);
    return IN_PATH.matcher(path.substring(0, query)).replaceAll(found -> respelt(found.group()))
        + IN_QUERY.matcher(path.substring(query)).replaceAll(found -> respelt(found.group()));
  }

  /**
   * The other usual spellings of a canonical path: the fewest escapes, the most, and small ones.
   */
  public static List<String> alternatives(String path) {
    int query = queryStart(path);
    String fewest =
        decode(path.substring(0, query), c -> c > 0x7f || "\"<>[]^`{|}".indexOf(c) >= 0)
            + decode(path.substring(query), c -> c > 0x7f);
    String most =
        OPTIONAL.matcher(path.substring(0, query)).replaceAll(found -> escaped(found.group()))
            + path.substring(query);
    String small =
        inSmallLetters(IN_PATH, path.substring(0, query))
            + inSmallLetters(IN_QUERY, path.substring(query));
    return Stream.of(fewest, most, small).filter(other -> !other.equals(path)).distinct().toList();
  }

  /** As people write it. What is invisible, or would pass for a folder's slash, stays encoded. */
  public static String readable(String text) {
    return decode(text, c -> c != '/');
  }

  /** Every byte of the text as an escape. */
  public static String escaped(String text) {
    return ESCAPES.formatHex(text.getBytes(UTF_8));
  }

  private static String inSmallLetters(Pattern escapes, String text) {
    return escapes
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(found.group().toLowerCase(Locale.ROOT)));
  }

  private static String respelt(String found) {
    if (found.length() < 3) {
      return escaped(found);
    }
    String plain = Character.toString(HexFormat.fromHexDigits(found, 1, 3));
    return LITERAL.matcher(plain).matches()
        ? Matcher.quoteReplacement(plain)
        : found.toUpperCase(Locale.ROOT);
  }

  private static String decode(String text, IntPredicate wanted) {
    return CHARACTER
        .matcher(text)
        .replaceAll(
            found -> {
              String plain = new String(ESCAPES.parseHex(found.group()), UTF_8);
              return plain.codePoints().allMatch(wanted.and(PathSpelling::isVisible))
                  ? Matcher.quoteReplacement(plain)
                  : found.group();
            });
  }

  private static boolean isVisible(int character) {
    return switch (Character.getType(character)) {
      case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> false;
      // Persian and emoji are written with joiners.
      case Character.FORMAT -> character == 0x200c || character == 0x200d;
      default -> character != 0xfffd;
    };
  }

  /** Recorders take parameters in the path too, and may expect their own bytes back. */
  private static int queryStart(String path) {
    return path.split("[?=]", 2)[0].length();
  }
}
