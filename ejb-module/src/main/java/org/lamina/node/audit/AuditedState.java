package org.lamina.node.audit;

import jakarta.json.JsonObjectBuilder;
import jakarta.json.spi.JsonProvider;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Writes what something was like before or after a change, as a flat JSON object. */
public final class AuditedState {
  private static final JsonProvider JSON = JsonProvider.provider();

  private final JsonObjectBuilder fields = JSON.createObjectBuilder();

  /** Adds a field, unless it has no value. What is no number or truth value becomes text. */
  public AuditedState with(String name, @Nullable Object value) {
    if (value instanceof Boolean truth) {
      fields.add(name, truth);
    } else if (value instanceof Number number) {
      fields.add(name, new BigDecimal(number.toString()));
    } else if (value != null) {
      fields.add(name, value.toString());
    }
    return this;
  }

  /** Says of a secret only that there is one, and whether it differs from an earlier one. */
  public AuditedState withSecret(String name, @Nullable String secret, @Nullable String earlier) {
    if (secret == null) {
      return this;
    }
    return with(name, earlier == null || earlier.equals(secret) ? "(set)" : "(changed)");
  }

  /** The finished object. No field may be added afterwards. */
  public String json() {
    return fields.build().toString();
  }
}
