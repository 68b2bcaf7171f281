package org.lamina.node.report;

import java.util.Locale;

/** A parameter that keeps the rows in which a column has exactly its value. */
public enum ReportFilter {
  ORIGIN,
  PATH,
  ACCOUNT,
  USER,
  ADDRESS,
  ACTION,
  SUBJECT,
  KIND,
  CAUSE,
  PEER;

  public String parameter() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String label() {
    return name().charAt(0) + parameter().substring(1);
  }

  /** Whether it has so few values that a page offers them as a list. */
  public boolean isChoice() {
    return !choices().isEmpty();
  }

  /** The SQL that lists the column's values; empty if they are too many for a list. */
  String choices() {
    return switch (this) {
      case ORIGIN ->
          "select name from origin union select origin from quality_day union select origin from traffic";
      case ACTION -> "select distinct action from admin_change";
      case KIND -> "select distinct kind from refusal";
      case CAUSE -> "select distinct cause from eviction";
      case PEER -> "select distinct peer from peer_traffic";
      case PATH, ACCOUNT, USER, ADDRESS, SUBJECT -> "";
    };
  }

  String column() {
    return this == USER ? "user_name" : parameter();
  }
}
