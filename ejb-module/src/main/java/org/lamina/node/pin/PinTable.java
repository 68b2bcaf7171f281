package org.lamina.node.pin;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.UUID;
import org.lamina.media.title.TitleName;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.TableLock;
import org.lamina.node.origin.OriginRemoving;

/** The table of pins. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PinTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  public List<UUID> load() {
    return entities.createQuery("select p.title from PinRow p", UUID.class).getResultList();
  }

  /** Joins the transaction of a preload that pins. */
  @TransactionAttribute(TransactionAttributeType.REQUIRED)
  public void put(UUID title, TitleName name) {
    TableLock.PINS.take(entities);
    if (entities.find(PinRow.class, title) == null) {
      entities.persist(new PinRow(title, name));
      audit.changed("title.pin", name.toString(), state(false), state(true));
    }
  }

  /** Tells whether there was such a pin. */
  public boolean remove(UUID title) {
    TableLock.PINS.take(entities);
    PinRow pin = entities.find(PinRow.class, title);
    if (pin != null) {
      entities.remove(pin);
      audit.changed(
          "title.unpin", new TitleName(pin.origin, pin.path).toString(), state(true), state(false));
    }
    return pin != null;
  }

  @TransactionAttribute(TransactionAttributeType.MANDATORY)
  public void removeAllOf(@Observes OriginRemoving origin) {
    entities
        .createQuery("select p.title from PinRow p where p.origin = :origin", UUID.class)
        .setParameter("origin", origin.name())
        .getResultList()
        .forEach(this::remove);
  }

  private static String state(boolean pinned) {
    return new AuditedState().with("pinned", pinned).json();
  }
}
