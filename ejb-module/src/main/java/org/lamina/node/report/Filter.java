package org.lamina.node.report;

/** A parameter that keeps the rows in which a column has exactly its value. */
public enum Filter {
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

  Filter(String parameter, String label, String column) {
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

  String column() {
    return column;
  }
}
