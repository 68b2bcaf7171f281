package org.lamina.node.database;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.lamina.node.group.Announced;
import org.lamina.node.group.ThisMember;

/** Lets a caller compare a setting and then change it, with no other member's change between. */
@Stateless
@TransactionAttribute(TransactionAttributeType.MANDATORY)
public class EditLock {
  /** "LAME": apart from {@link TableLock}, which the change itself takes on another connection. */
  private static final int SPACE = 0x4c414d45;

  @PersistenceContext private EntityManager entities;
  @Inject private Event<Announced> announcements;

  /** Holds until the caller's transaction ends. This member has then read the topic's tables. */
  public void take(String topic) {
    NativeSql.run(entities, "select 1 from pg_advisory_xact_lock(?1, ?2)", SPACE, topic.hashCode());
    if (ThisMember.isInGroup()) {
      announcements.fire(new Announced(topic));
    }
  }
}
