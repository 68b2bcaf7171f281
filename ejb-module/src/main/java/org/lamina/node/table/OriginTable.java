package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;

/** The table of origins. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class OriginTable {
  @PersistenceContext private EntityManager entities;

  public List<OriginRow> load() {
    return entities.createQuery("select o from OriginRow o", OriginRow.class).getResultList();
  }

  /** Adds or replaces an origin. Its titles go with its old URL: the new may hold other footage. */
  public void put(OriginRow row) {
    TableLock.ORIGINS.take(entities);
    OriginRow old = entities.find(OriginRow.class, row.name());
    if (old != null && old.upstream().url().equals(row.upstream().url())) {
      row.succeed(old);
    } else if (old != null) {
      entities
          .createQuery("delete from TitleRow t where t.origin = :origin")
          .setParameter("origin", row.name())
          .executeUpdate();
    }
    entities.merge(row);
  }

  /** Deletes an origin, and by cascade its titles and their blocks. */
  public void remove(String name) {
    TableLock.ORIGINS.take(entities);
    entities
        .createQuery("delete from OriginRow o where o.name = :name")
        .setParameter("name", name)
        .executeUpdate();
  }
}
