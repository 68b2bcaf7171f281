package org.lamina.node.user.ldap;

/** The directory could not say yes or no. The message is for an administrator, with no secret. */
public final class DirectoryFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DirectoryFailure(String message) {
    super(message);
  }
}
