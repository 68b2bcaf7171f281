package org.lamina.node.settings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rates in bit/s as an administrator writes them: 800k, 1.5M, 2000000. Prefixes are decimal. */
public final class BitRate {
  static final long MIN = 1000;
  static final long MAX = 1_000_000_000_000L;
  static final String RANGE = "must be from 1k to 1000G bit/s";
  private static final Pattern FORM = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?)([kKmMgG]?)");

  private BitRate() {}

  /**
   * Reads a rate.
   *
   * @param field what an error calls it
   * @throws InvalidSetting if the text is no rate, or one out of range
   */
  public static long parse(String field, String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw new InvalidSetting(field + " must be a rate in bit/s, such as 800k, 1.5M or 2000000");
    }
    int zeros = 3 * "_kmg".indexOf(form.group(2).toLowerCase(Locale.ROOT));
    double rate = new BigDecimal(form.group(1)).movePointRight(zeros).doubleValue();
    return require(field, Math.round(rate));
  }

  /** The same rate, if it is in range. */
  public static long require(String field, long bitsPerSecond) {
    if (bitsPerSecond < MIN || bitsPerSecond > MAX) {
      throw new InvalidSetting(field + " " + RANGE);
    }
    return bitsPerSecond;
  }

  /** To three digits, such as "1.25 Mbit/s". */
  public static String inWords(long bitsPerSecond) {
    BigDecimal rate = new BigDecimal(bitsPerSecond, new MathContext(3));
    int steps = Math.min(3, (rate.toPlainString().length() - 1) / 3);
    return rate.movePointLeft(3 * steps).stripTrailingZeros().toPlainString()
        + " "
        + " kMG".substring(steps, steps + 1).strip()
        + "bit/s";
  }
}
