package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import org.lamina.node.group.Self;
import org.lamina.node.view.History;

/** The audit of viewings. A row only moves forward: open, then interrupted, then truly ended. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ViewingTable {
  @PersistenceContext private EntityManager entities;

  /** Records a start or an ending. Any order of them, and any repetition, gives the same row. */
  public void write(ViewingRecord viewing, Run current) {
    lock(viewing.id());
    var row = new ViewingRow(viewing);
    ViewingRow old = entities.find(ViewingRow.class, viewing.id());
    if (old == null) {
      if (!row.hasTrueEnding() && !viewing.run().equals(current.id())) {
        row.interrupt(current.started());
      }
      entities.persist(row);
      writeHistory(viewing);
    } else if (row.hasTrueEnding() && !old.hasTrueEnding()) {
      entities.merge(row);
      writeHistory(viewing);
    }
  }

  /**
   * Closes the viewings that this member's earlier runs left open, and counts them. A single node
   * also closes those of a group that had its database before.
   */
  public int interruptBefore(Run current) {
    return entities
        .createQuery(
            """
            update ViewingRow v set v.endedAt = :now, v.cause = :cause, v.interrupted = true
            where v.endedAt is null and v.run <> :run and :member in ('', v.member)
            """)
        .setParameter("member", Self.NAME)
        .setParameter("now", current.started())
        .setParameter("cause", ViewingRow.INTERRUPTED)
        .setParameter("run", current.id())
        .executeUpdate();
  }

  /** Closes the open viewings of all members but those present, and counts them. */
  public int interruptAllBut(Set<String> present, Instant noticed) {
    return entities
        .createQuery(
            """
            update ViewingRow v set v.endedAt = :now, v.cause = :cause, v.interrupted = true
            where v.endedAt is null and v.member not in :present
            """)
        .setParameter("now", noticed)
        .setParameter("cause", ViewingRow.INTERRUPTED)
        .setParameter("present", present)
        .executeUpdate();
  }

  private void writeHistory(ViewingRecord viewing) {
    History history = viewing.history();
    if (history != null) {
      entities.persist(new HistoryRow(viewing.id(), history.subject()));
      for (int number = 0; number < history.stretches().size(); number++) {
        entities.persist(new StretchRow(viewing.id(), number, history.stretches().get(number)));
      }
    }
  }

  /** A start and its ending may be written at once, when there is no row to lock yet. */
  private void lock(UUID viewing) {
    entities
        .createNativeQuery("select 1 from pg_advisory_xact_lock(?1)")
        .setParameter(1, viewing.getMostSignificantBits() ^ viewing.getLeastSignificantBits())
        .getSingleResult();
  }

  /** The stretch from a node's start to its stop. Unlike a time, it needs no trust in the clock. */
  public record Run(UUID id, Instant started) {}
}
