package org.lamina.web.security;

import java.io.Serializable;
import java.time.Instant;
import java.util.Set;
import org.lamina.node.user.Role;

/**
 * A user who has shown the right password.
 *
 * @param stamp identifies that password, such as by its hash; the login ends when it changes
 * @param checked when the roles were last read from the source
 */
record Caller(String name, UserSource source, Set<Role> roles, String stamp, Instant checked)
    implements Serializable {
  Caller with(Set<Role> newRoles, String newStamp) {
    return new Caller(name, source, newRoles, newStamp, Instant.now());
  }

  @Override
  public String toString() {
    return name;
  }
}
