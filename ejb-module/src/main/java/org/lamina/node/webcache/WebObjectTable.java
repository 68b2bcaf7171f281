package org.lamina.node.webcache;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.lamina.node.group.ThisMember;
import org.lamina.node.webcache.store.WebObject;

/** The table of this member's web objects. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class WebObjectTable {
  private static final int BATCH = 1000;

  @PersistenceContext private EntityManager entities;

  public List<WebObject> load() {
    return entities
        .createQuery("select w from WebObjectRow w where w.member = :member", WebObjectRow.class)
        .setParameter("member", ThisMember.NAME)
        .getResultList()
        .stream()
        .map(WebObjectRow::object)
        .toList();
  }

  /** Replaces each object's row, or deletes it if the object is gone. */
  public void write(Map<UUID, Optional<WebObject>> states) {
    List<UUID> ids = List.copyOf(states.keySet());
    for (int from = 0; from < ids.size(); from += BATCH) {
      entities
          .createQuery("delete from WebObjectRow w where w.id in :ids")
          .setParameter("ids", ids.subList(from, Math.min(ids.size(), from + BATCH)))
          .executeUpdate();
    }
    states.values().stream()
        .flatMap(Optional::stream)
        .map(WebObjectRow::new)
        .forEach(entities::persist);
  }

  /** Deletes some rows of all members except this one and the spared ones, and counts them. */
  public int forgetElsewhere(Predicate<WebObject> which, Collection<String> spared) {
    List<WebObjectRow> rows =
        entities
            .createQuery(
                "select w from WebObjectRow w where w.member <> :member and w.member not in :spared",
                WebObjectRow.class)
            .setParameter("member", ThisMember.NAME)
            .setParameter("spared", spared)
            .getResultList()
            .stream()
            .filter(row -> which.test(row.object()))
            .toList();
    rows.forEach(entities::remove);
    return rows.size();
  }
}
