package org.lamina.lab.figure;

import java.util.List;

/**
 * A measured figure beside its target.
 *
 * @param target empty if the figure is only reported
 * @param timed whether a busy machine alone could make it miss the target
 */
public record Finding(String what, String measured, String target, boolean holds, boolean timed) {
  public static Finding figure(String what, Object measured) {
    return check(what, measured, "", true);
  }

  public static Finding check(String what, Object measured, String target, boolean holds) {
    return new Finding(what, measured.toString(), target, holds, false);
  }

  public static Finding timing(String what, Object measured, String target, boolean holds) {
    return new Finding(what, measured.toString(), target, holds, true);
  }

  /** A check that a part is the whole. */
  public static Finding all(String what, long part, long whole) {
    return check(what, share(part, whole), "all", part == whole);
  }

  /** A trial that is only for comparison has no target. */
  public Finding judgedIf(boolean judged) {
    return judged ? this : figure(what, measured);
  }

  public Finding about(String whom) {
    return new Finding(whom + ": " + what, measured, target, holds, timed);
  }

  /** Empty if it has no target. */
  public String verdict() {
    return target.isEmpty() ? "" : holds ? "holds" : "MISSED";
  }

  public static String percent(double share) {
    return Table.decimal(100 * share, 1) + "%";
  }

  public static String share(long part, long whole) {
    return percent((double) part / Math.max(1, whole)) + " (" + part + " of " + whole + ")";
  }

  public static String seconds(double seconds) {
    return Table.decimal(seconds, 1) + " s";
  }

  public static String millis(double seconds) {
    return Math.round(1e3 * seconds) + " ms";
  }

  public static String rate(double bitsPerSecond) {
    return Math.round(bitsPerSecond / 1e3) + " kbit/s";
  }

  /** Prints findings as a table, and says whether all hold. */
  public static boolean print(List<Finding> findings) {
    var table = new Table("figure", "measured", "target", "");
    findings.forEach(row -> table.add(row.what, row.measured, row.target, row.verdict()));
    System.out.println(table.aligned());
    return findings.stream().allMatch(Finding::holds);
  }
}
