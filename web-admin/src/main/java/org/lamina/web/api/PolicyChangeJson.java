package org.lamina.web.api;

import jakarta.json.JsonObject;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lamina.node.policy.Policy;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.settings.JsonRecords;

/** An entry of the policy's history. Both maps hold just the fields that changed. */
public record PolicyChangeJson(
    long number,
    Instant at,
    String user,
    @Nullable Long rollsBack,
    JsonObject before,
    JsonObject after) {
  static PolicyChangeJson of(PolicyChange change) {
    Map<String, String> before = new TreeMap<>();
    Map<String, String> after = new TreeMap<>();
    for (PolicyChange.Field field : change.fields()) {
      before.put(field.name(), field.before());
      after.put(field.name(), field.after());
    }
    return new PolicyChangeJson(
        change.number(),
        change.at(),
        change.user(),
        change.rollsBack(),
        JsonRecords.fromText(Policy.class, before),
        JsonRecords.fromText(Policy.class, after));
  }
}
