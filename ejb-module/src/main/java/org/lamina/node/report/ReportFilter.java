package org.lamina.node.report;

/** A parameter that keeps the rows in which a column has exactly its value. */
public enum ReportFilter {
  ORIGIN("origin", "Origin", "origin"),
  PATH("path", "Path", "path"),
  ACCOUNT("account", "Account", "account"),
  USER("user", "User", "user_name"),
  ADDRESS("address", "Address", "address"),
  ACTION("action", "Action", "action"),
  SUBJECT("subject", "Subject", "subject"),
  KIND("kind", "Kind", "kind"),
  CAUSE("cause", "Cause", "cause"),
  PEER("peer", "Peer", "peer");

  private final String parameter;
  private final String label;
  private final String column;

  ReportFilter(String parameter, String label, String column) {
    this.parameter = parameter;
    this.label = label;
    this.column = column;
  }

  public String parameter() {
    return parameter;
  }

  public String label() {
    return label;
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
    return column;
  }
}
