package org.lamina.web.security;

import java.io.Serializable;
import java.time.Instant;
import java.util.Set;
import org.lamina.node.user.Role;

/**
 * A user who has shown the right password.
 *
 * @param stamp stands for that password: once the user has another, this login is over
 * @param checked when the source last vouched for the roles
 */
record Caller(String name, Source source, Set<Role> roles, String stamp, Instant checked)
    implements Serializable {
  Caller with(Set<Role> newRoles, String newStamp) {
    return new Caller(name, source, newRoles, newStamp, Instant.now());
  }

  @Override
  public String toString() {
    return name;
  }
}
