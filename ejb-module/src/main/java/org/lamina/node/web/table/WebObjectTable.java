package org.lamina.node.web.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.web.store.WebObject;

/** The table of web objects. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class WebObjectTable {
  private static final int BATCH = 1000;

  @PersistenceContext private EntityManager entities;

  public List<WebObject> load() {
    return entities
        .createQuery("select w from WebObjectRow w", WebObjectRow.class)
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
}
