package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The policy's fields as names and text, so that a new field needs no migration. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PolicyTable {
  @PersistenceContext private EntityManager entities;

  public Map<String, String> load() {
    Map<String, String> fields = new HashMap<>();
    entities
        .createQuery("select p from PolicyRow p", PolicyRow.class)
        .getResultList()
        .forEach(row -> fields.put(row.name, row.value));
    return fields;
  }

  /** Writes what follows from the stored fields, which no other member changes meanwhile. */
  public void change(Function<Map<String, String>, Map<String, @Nullable String>> change) {
    TableLock.POLICY.take(entities);
    write(change.apply(load()));
  }

  /** Writes the given fields, all or none. A null value deletes its row. */
  public void write(Map<String, @Nullable String> fields) {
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
}
