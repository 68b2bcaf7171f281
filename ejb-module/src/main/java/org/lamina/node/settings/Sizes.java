package org.lamina.node.settings;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes with units: kB to PB count in thousands, KiB to PiB in 1024s. */
public final class Sizes {
  private static final String PREFIXES = "KMGTP";
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,18})?) ?(?:([KMGTP])(I)?)?B?");

  private Sizes() {}

  /** The bytes; empty if the text is no size, or too large a one. */
  public static Optional<Long> parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      return Optional.empty();
    }
    int power = size.group(2) == null ? 0 : 1 + PREFIXES.indexOf(size.group(2));
    BigDecimal unit = BigDecimal.valueOf(size.group(3) == null ? 1000 : 1024).pow(power);
    BigDecimal bytes = new BigDecimal(size.group(1)).multiply(unit);
    return bytes.toBigInteger().bitLength() < Long.SIZE
        ? Optional.of(bytes.longValue())
        : Optional.empty();
  }

  /** The shorter of the decimal and the binary spelling. It parses to the very same bytes. */
  public static String exactly(long bytes) {
    int power = Math.min(PREFIXES.length(), (Long.toString(bytes).length() - 1) / 3);
    String decimal =
        BigDecimal.valueOf(bytes, 3 * power).stripTrailingZeros().toPlainString()
            + " "
            + " kMGTP".substring(power, power + 1).strip()
            + "B";
    int shifts = Math.min(PREFIXES.length(), Long.numberOfTrailingZeros(bytes) / 10);
    String binary =
        shifts == 0 ? decimal : (bytes >> (10 * shifts)) + " " + PREFIXES.charAt(shifts - 1) + "iB";
    return binary.length() < decimal.length() ? binary : decimal;
  }
}
