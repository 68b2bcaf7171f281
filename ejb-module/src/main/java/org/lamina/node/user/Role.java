package org.lamina.node.user;

import java.util.Arrays;
import java.util.Locale;
import org.lamina.node.settings.InvalidSetting;

/** What a user may do. An administrator may do all that the others may. */
public enum Role {
  ADMIN,
  OPERATOR,
  AUDITOR;

  public static Role of(String id) {
    return Arrays.stream(values())
        .filter(role -> role.id().equals(id))
        .findFirst()
        .orElseThrow(() -> new InvalidSetting("role must be admin, operator or auditor"));
  }

  /** Its name in the API, the tables and the deployment descriptors. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
