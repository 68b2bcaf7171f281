package org.lamina.node.user;

/** A user whose password the node checks itself. */
public record LocalUser(String name, Role role, String passwordHash) {
  /** The administrator whose password is a setting, and who is in no table. */
  public static final String BUILT_IN = "admin";

  @Override
  public String toString() {
    return name;
  }
}
