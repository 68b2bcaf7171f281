package org.lamina.node.settings;

import jakarta.ejb.ApplicationException;
import java.util.Collection;

/** Refuses an administrator's input. The message names the field and never quotes a secret. */
@ApplicationException
public final class InvalidSetting extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InvalidSetting(String message) {
    super(message);
  }

  public static InvalidSetting unknownField(String field, Collection<String> known) {
    return new InvalidSetting(
        "\"" + field + "\" is not a field; the fields are: " + String.join(", ", known));
  }
}
