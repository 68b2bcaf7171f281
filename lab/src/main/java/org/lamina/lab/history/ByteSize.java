package org.lamina.lab.history;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes sizes in kB, MB, GB and so on, which count in thousands. */
final class ByteSize {
  private static final String PREFIXES = "kMGTP";

  private ByteSize() {}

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
