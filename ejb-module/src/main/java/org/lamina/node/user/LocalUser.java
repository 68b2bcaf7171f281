package org.lamina.node.user;

/** A user whose password the node checks itself. */
public record LocalUser(String name, Role role, String passwordHash) {
  /** The administrator who cannot be removed: see {@link BuiltInAdmin}. */
  public static final String BUILT_IN = "admin";

  @Override
  public String toString() {
    return name;
  }
}
