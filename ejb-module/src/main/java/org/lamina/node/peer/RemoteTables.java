package org.lamina.node.peer;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.node.planner.snapshot.RemoteTable;

/** The remote table and the marks, as one member has them. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class RemoteTables {
  @PersistenceContext private EntityManager entities;

  /** Changes only the rows that differ. */
  public void write(String member, RemoteTable table) {
    mirror(
        RemotePeerRow.class,
        member,
        table.peers().stream().map(peer -> new RemotePeerRow(member, peer)).toList());
    mirror(
        RemoteBlockRow.class,
        member,
        table.offers().stream().map(offer -> new RemoteBlockRow(member, offer)).toList());
    mirror(
        MarkRow.class,
        member,
        table.marks().stream().map(marked -> new MarkRow(member, marked)).toList());
  }

  private <R extends MirrorRow> void mirror(Class<R> type, String member, List<R> rows) {
    Map<UUID, R> lacking = new HashMap<>();
    rows.forEach(row -> lacking.put(row.id, row));
    for (R stored :
        entities
            .createQuery(
                "select r from " + type.getSimpleName() + " r where r.member = :member", type)
            .setParameter("member", member)
            .getResultList()) {
      if (lacking.remove(stored.id) == null) {
        entities.remove(stored);
      }
    }
    lacking.values().forEach(entities::persist);
  }
}
