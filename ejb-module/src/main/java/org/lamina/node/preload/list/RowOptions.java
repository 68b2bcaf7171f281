package org.lamina.node.preload.list;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.node.settings.InvalidSetting;

/** The values of a row's options. Each refuses a cell with an {@link InvalidSetting}. */
public final class RowOptions {
  private static final double MIN_SECONDS = 0.1;
  private static final Pattern CLOCK = Pattern.compile("(\\d{1,3}):([0-5]\\d):([0-5]\\d)");
  private static final Pattern NUMBER =
      Pattern.compile("\\d{1,9}([.,]\\d{1,17})?([eE][+-]?0{0,2}[0-5])?|[.,]\\d{1,17}");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([., '’])\\d{3}(?:\\1\\d{3})?(?:(?!\\1)[.,]\\d{1,9})?");

  /** A spreadsheet writes a truth value in its user's language. */
  private static final Pattern YES =
      Pattern.compile("true|yes|y|1|x|ja|wahr|waar|oui|vrai|verdadero|vero");

  private static final Pattern NO =
      Pattern.compile("false|no|n|0|nein|falsch|onwaar|non|faux|falso");

  private RowOptions() {}

  /**
   * Null for the whole title.
   *
   * @param decimalPoint whether a point is sure not to part thousands
   */
  static @Nullable MediaTime seconds(String cell, boolean decimalPoint) {
    if (cell.isEmpty() || cell.equalsIgnoreCase("all")) {
      return null;
    }
    double seconds = number(cell, decimalPoint);
    if (seconds < MIN_SECONDS) {
      throw new InvalidSetting(
          "seconds must be at least " + MIN_SECONDS + ", or empty for the whole title");
    }
    return MediaTime.ofSeconds(seconds);
  }

  /** Whether it says off-peak. */
  public static boolean when(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT).replaceAll("[ _\\p{Pd}]", "")) {
      case "now" -> false;
      case "offpeak" -> true;
      default -> throw new InvalidSetting("when must be now or off-peak, not " + quote(cell));
    };
  }

  public static boolean pin(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    if (!YES.matcher(word).matches() && !NO.matcher(word).matches()) {
      throw new InvalidSetting("pin must be yes or no, not " + quote(cell));
    }
    return YES.matcher(word).matches();
  }

  /** A misplaced address may hold a password. */
  static String quote(String cell) {
    if (cell.contains("@") || cell.contains("://") || cell.contains("?")) {
      return "an address";
    }
    String shown = cell.length() > 40 ? cell.substring(0, 40) + "…" : cell;
    return "\"" + shown.replaceAll("[\\p{Cc}\\p{Cs}]", " ") + "\"";
  }

  private static double number(String cell, boolean decimalPoint) {
    Matcher clock = CLOCK.matcher(cell);
    if (clock.matches()) {
      return Integer.parseInt(clock.group(1)) * 3600.0
          + Integer.parseInt(clock.group(2)) * 60
          + Integer.parseInt(clock.group(3));
    }
    if (THOUSANDS.matcher(cell).matches() && !(decimalPoint && cell.contains("."))) {
      throw new InvalidSetting(
          "seconds "
              + quote(cell)
              + " may have thousands or decimals; write it with no separator, or two decimals");
    }
    if (NUMBER.matcher(cell).matches()) {
      return Double.parseDouble(cell.replace(',', '.'));
    }
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      return Double.parseDouble(cell.replace(grouped.group(1), "").replace(',', '.'));
    }
    throw new InvalidSetting(
        "seconds must be a number such as 90, or a time such as 0:01:30, not " + quote(cell));
  }
}
