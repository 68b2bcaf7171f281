package org.lamina.node.policy;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the policy's history.
 *
 * @param rollsBack for a roll-back, the number of the earliest entry that it undid
 */
public record PolicyChange(
    long number, Instant at, String user, @Nullable Long rollsBack, List<Field> fields) {
  /** One field's values, as they are stored. */
  public record Field(String name, String before, String after) {}
}
