package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.UUID;
import org.lamina.rtsp.api.TitleName;

/** The table of pins. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PinTable {
  @PersistenceContext private EntityManager entities;

  public List<UUID> load() {
    return entities.createQuery("select p.title from PinRow p", UUID.class).getResultList();
  }

  public void put(UUID title, TitleName name) {
    TableLock.PINS.take(entities);
    entities.merge(new PinRow(title, name));
  }

  /** Tells whether there was such a pin. */
  public boolean remove(UUID title) {
    return entities
            .createQuery("delete from PinRow p where p.title = :title")
            .setParameter("title", title)
            .executeUpdate()
        > 0;
  }
}
