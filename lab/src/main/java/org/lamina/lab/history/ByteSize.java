package org.lamina.lab.history;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes with units: kB, MB, GB and TB count in thousands, KiB to TiB in 1024s. */
public final class ByteSize {
  private static final String PREFIXES = "kMGTP";
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?(?:([KMGTP])(I)?)?B?");

  private ByteSize() {}

  public static Optional<Long> parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      return Optional.empty();
    }
    int power =
        size.group(2) == null ? 0 : 1 + PREFIXES.toUpperCase(Locale.ROOT).indexOf(size.group(2));
    BigDecimal unit = BigDecimal.valueOf(size.group(3) == null ? 1000 : 1024).pow(power);
    BigDecimal bytes = new BigDecimal(size.group(1)).multiply(unit);
    return bytes.toBigInteger().bitLength() < Long.SIZE
        ? Optional.of(bytes.longValue())
        : Optional.empty();
  }

  /** To three digits. */
  static String format(long bytes) {
    BigDecimal rounded = BigDecimal.valueOf(bytes).round(new MathContext(3));
    int power = power(rounded.longValue());
    return rounded.movePointLeft(3 * power).stripTrailingZeros().toPlainString()
        + " "
        + unit(power);
  }

  /** The power of 1000 in whose unit a size is best written. */
  static int power(long bytes) {
    return Math.min(PREFIXES.length(), (Long.toString(bytes).length() - 1) / 3);
  }

  static String unit(int power) {
    return power == 0 ? "B" : PREFIXES.charAt(power - 1) + "B";
  }
}
