package org.lamina.web.api;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.policy.PolicyFields;

/** An entry of the policy's history. Both maps hold just the fields that changed. */
public record PolicyChangeJson(
    long number,
    Instant at,
    String user,
    @Nullable Long rollsBack,
    Map<String, Object> before,
    Map<String, Object> after) {
  static PolicyChangeJson of(PolicyChange change) {
    Map<String, Object> before = new TreeMap<>();
    Map<String, Object> after = new TreeMap<>();
    for (PolicyChange.Field field : change.fields()) {
      before.put(field.name(), PolicyFields.value(field.name(), field.before()));
      after.put(field.name(), PolicyFields.value(field.name(), field.after()));
    }
    return new PolicyChangeJson(
        change.number(), change.at(), change.user(), change.rollsBack(), before, after);
  }
}
