package org.lamina.web.security;

import static java.util.stream.Collectors.toSet;

import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import java.util.Locale;
import java.util.Set;
import org.lamina.node.user.Role;

/** Who knows a user's password. A name belongs to the first of these that has it. */
public enum UserSource {
  BUILT_IN,
  LOCAL,
  DIRECTORY;

  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The answer of this source's identity store to a right password. */
  CredentialValidationResult validResult(String user, Set<Role> roles, String stamp) {
    return new CredentialValidationResult(
        name(), user, null, stamp, roles.stream().map(Role::id).collect(toSet()));
  }
}
