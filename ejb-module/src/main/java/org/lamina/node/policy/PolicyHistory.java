package org.lamina.node.policy;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.Actor;
import org.lamina.node.planner.snapshot.Page;

/** Who changed the policy, when and how. Entries are numbered from 1, and never change. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PolicyHistory {
  @PersistenceContext private EntityManager entities;

  /**
   * Adds an entry if any field changed. Call it within {@link PolicyTable#change}, for its lock.
   */
  @TransactionAttribute(TransactionAttributeType.MANDATORY)
  public void add(List<PolicyChange.Field> fields, @Nullable Long rollsBack) {
    if (!fields.isEmpty()) {
      String user = Actor.current().user();
      entities.persist(
          new PolicyChangeRow(
              new PolicyChange(last() + 1, Instant.now(), user, rollsBack, fields)));
    }
  }

  /** The newest first. */
  public Page<PolicyChange> page(int offset, int limit) {
    return new Page<>(
        entities
            .createQuery(
                "select c from PolicyChangeRow c order by c.number desc", PolicyChangeRow.class)
            .setFirstResult(offset)
            .setMaxResults(limit)
            .getResultList()
            .stream()
            .map(PolicyChangeRow::toChange)
            .toList(),
        (int) last());
  }

  /** What the fields that an entry or a later one changed were before it; empty if it is none. */
  public Map<String, String> valuesBefore(long number) {
    Map<String, String> values = new HashMap<>();
    if (number > 0) {
      entities
          .createQuery(
              """
              select f.name, f.oldValue from PolicyChangeRow c join c.fields f
              where c.number >= :number order by c.number
              """,
              Object[].class)
          .setParameter("number", number)
          .getResultList()
          .forEach(row -> values.putIfAbsent((String) row[0], (String) row[1]));
    }
    return values;
  }

  private long last() {
    return entities
        .createQuery("select coalesce(max(c.number), 0L) from PolicyChangeRow c", Long.class)
        .getSingleResult();
  }
}
