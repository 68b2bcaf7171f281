package org.lamina.node.policy;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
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

  public Map<String, String> load() {
    Map<String, String> fields = new HashMap<>();
    entities
        .createQuery("select p from PolicyRow p", PolicyRow.class)
        .getResultList()
        .forEach(row -> fields.put(row.name, row.value));
    return fields;
  }

  /** Writes the rows that a function makes of the stored ones, under a lock on the table. */
  public void change(Function<Map<String, String>, Map<String, @Nullable String>> change) {
    TableLock.POLICY.take(entities);
    write(change.apply(load()));
  }

  /** Writes the given fields, all or none. A null value deletes its row. */
  public void write(Map<String, @Nullable String> fields) {
    auditChange(load(), fields);
    fields.forEach(
        (name, value) -> {
          PolicyRow old = entities.find(PolicyRow.class, name);
          if (value != null) {
            entities.merge(new PolicyRow(name, value));
          } else if (old != null) {
            entities.remove(old);
          }
        });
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
