package org.lamina.node.viewing;

import static java.util.stream.Collectors.toMap;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.lamina.node.group.ThisMember;

/** The audit of viewings. A row only moves forward: open, then interrupted, then truly ended. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ViewingTable {
  @PersistenceContext private EntityManager entities;

  /** Records a start or an ending. Any order of them, and any repetition, gives the same row. */
  public void write(ViewingRecord viewing, Run current) {
    writeAll(List.of(viewing), current);
  }

  /** Records many starts and endings, at little more cost than one. */
  public void writeAll(List<ViewingRecord> viewings, Run current) {
    Map<UUID, ViewingRecord> latest = new TreeMap<>();
    viewings.forEach(
        viewing ->
            latest.merge(
                viewing.id(), viewing, (one, other) -> one.endedAt() == null ? other : one));
    Map<UUID, ViewingRow> known = lock(latest.keySet());
    List<ViewingRecord> added = new ArrayList<>();
    for (ViewingRecord viewing : latest.values()) {
      var row = new ViewingRow(viewing);
      ViewingRow old = known.get(viewing.id());
      if (old == null) {
        if (!row.hasTrueEnding() && !viewing.run().equals(current.id())) {
          row.interrupt(current.started());
        }
        entities.persist(row);
        added.add(viewing);
      } else if (row.hasTrueEnding() && !old.hasTrueEnding()) {
        entities.merge(row);
        added.add(viewing);
      }
    }
    writeHistories(added);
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
        .setParameter("member", ThisMember.NAME)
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

  /** Table by table, since only neighbouring rows of one table share a round trip. */
  private void writeHistories(List<ViewingRecord> viewings) {
    List<StretchRow> stretches = new ArrayList<>();
    for (ViewingRecord viewing : viewings) {
      History history = viewing.history();
      if (history != null) {
        entities.persist(new HistoryRow(viewing.id(), history.subject()));
        for (int number = 0; number < history.stretches().size(); number++) {
          stretches.add(new StretchRow(viewing.id(), number, history.stretches().get(number)));
        }
      }
    }
    stretches.forEach(entities::persist);
  }

  /**
   * Returns the rows that there are. A start and its ending may be written at once, when there is
   * no row to lock yet, so the locks are advisory.
   *
   * @param viewings in their natural order, which keeps two writers from waiting for each other
   */
  private Map<UUID, ViewingRow> lock(Set<UUID> viewings) {
    entities
        .createNativeQuery("select 1 from unnest(?1) as id, pg_advisory_xact_lock(id)")
        .setParameter(
            1,
            viewings.stream()
                .map(id -> id.getMostSignificantBits() ^ id.getLeastSignificantBits())
                .toArray(Long[]::new))
        .getResultList();
    List<?> rows =
        entities
            .createNativeQuery("select * from viewing where id = any(?1)", ViewingRow.class)
            .setParameter(1, viewings.toArray(UUID[]::new))
            .getResultList();
    return rows.stream().map(ViewingRow.class::cast).collect(toMap(row -> row.id, row -> row));
  }

  /**
   * The time from a node's start to its stop. Its id tells it from earlier runs even if the clock
   * has been set back.
   */
  public record Run(UUID id, Instant started) {}
}
