package org.lamina.node.policy;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.json.JsonValue;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.TableLock;

/** The policy's fields as names and text, so that a new field needs no migration. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PolicyTable {
  private static final String DEFAULT = "(default)";

  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;
  @EJB private PolicyHistory history;

  public Policy load() {
    return fromStored(stored());
  }

  /**
   * Checks changes against the stored policy, which another member may have changed, and writes
   * them with their entry of the history.
   */
  public Policy change(Map<String, ? extends @Nullable Object> changes, @Nullable Long rollsBack) {
    TableLock.POLICY.take(entities);
    Map<String, String> stored = stored();
    Policy before = fromStored(stored);
    Policy next = before.with(changes);
    history.add(before.changesTo(next), rollsBack);
    Map<String, Object> values = next.values();
    Map<String, @Nullable String> rows = new HashMap<>();
    changes.forEach(
        (name, value) ->
            rows.put(
                name,
                value == null || value.equals(JsonValue.NULL)
                    ? null
                    : String.valueOf(values.get(name))));
    auditChange(stored, rows);
    rows.forEach(this::write);
    return next;
  }

  /** A missing field has its default, and one of another version is passed over. */
  static Policy fromStored(Map<String, String> stored) {
    Map<String, String> known = new HashMap<>(stored);
    known.keySet().retainAll(Policy.DEFAULT.values().keySet());
    return Policy.DEFAULT.withText(known);
  }

  private Map<String, String> stored() {
    Map<String, String> fields = new HashMap<>();
    entities
        .createQuery("select p from PolicyRow p", PolicyRow.class)
        .getResultList()
        .forEach(row -> fields.put(row.name, row.value));
    return fields;
  }

  /** A null value deletes the field's row. */
  private void write(String name, @Nullable String value) {
    PolicyRow old = entities.find(PolicyRow.class, name);
    if (value != null) {
      entities.merge(new PolicyRow(name, value));
    } else if (old != null) {
      entities.remove(old);
    }
  }

  private void auditChange(Map<String, String> stored, Map<String, @Nullable String> fields) {
    var before = new AuditedState();
    var after = new AuditedState();
    boolean differs = false;
    for (String name : fields.keySet()) {
      if (!Objects.equals(stored.get(name), fields.get(name))) {
        before.with(name, stored.getOrDefault(name, DEFAULT));
        after.with(name, Objects.requireNonNullElse(fields.get(name), DEFAULT));
        differs = true;
      }
    }
    if (differs) {
      audit.changed("policy.change", "policy", before.json(), after.json());
    }
  }
}
