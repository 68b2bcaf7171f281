package org.lamina.lab.links;

import org.lamina.lab.figure.Table;

/**
 * A measured figure beside its target.
 *
 * @param target empty if the figure is only reported
 * @param timed whether a busy machine alone could make it miss the target
 */
record Finding(String what, String measured, String target, boolean holds, boolean timed) {
  static Finding figure(String what, Object measured) {
    return check(what, measured, "", true);
  }

  static Finding check(String what, Object measured, String target, boolean holds) {
    return new Finding(what, measured.toString(), target, holds, false);
  }

  static Finding timing(String what, Object measured, String target, boolean holds) {
    return new Finding(what, measured.toString(), target, holds, true);
  }

  /** A trial that is only for comparison has no target. */
  Finding judgedIf(boolean judged) {
    return judged ? this : figure(what, measured);
  }

  Finding about(String whom) {
    return new Finding(whom + ": " + what, measured, target, holds, timed);
  }

  /** Empty if it has no target. */
  String verdict() {
    return target.isEmpty() ? "" : holds ? "holds" : "MISSED";
  }

  static String percent(double share) {
    return Table.decimal(100 * share, 1) + "%";
  }

  static String share(long part, long whole) {
    return percent((double) part / Math.max(1, whole)) + " (" + part + " of " + whole + ")";
  }

  static String seconds(double seconds) {
    return Table.decimal(seconds, 1) + " s";
  }

  static String millis(double seconds) {
    return Math.round(1e3 * seconds) + " ms";
  }

  static String rate(double bitsPerSecond) {
    return Math.round(bitsPerSecond / 1e3) + " kbit/s";
  }
}
