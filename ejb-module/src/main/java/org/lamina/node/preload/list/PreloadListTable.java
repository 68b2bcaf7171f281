package org.lamina.node.preload.list;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.node.audit.Actor;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.origin.Origins;

/**
 * Lists of titles to preload. A row goes from waiting to ordered or failed; an ordered one of a
 * withdrawn list goes on through withdrawing to withdrawn.
 */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PreloadListTable {
  /** Older lists go, once they are worked off. */
  private static final int KEPT = 20;

  private static final String OPEN = "e.state in ('waiting', 'withdrawing')";

  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;
  @EJB private Origins origins;

  /** A row that is to be ordered, or to be withdrawn, in someone's name. */
  public record Job(long list, ListEntry entry, boolean withdraw, Actor actor) {}

  public PreloadList add(String name, List<String> notes, List<ListEntry> rows) {
    prune();
    var list = new PreloadListRow(name, notes, Actor.current());
    entities.persist(list);
    rows.forEach(
        row ->
            entities.persist(
                new ListEntryRow(list.id, row.error().isEmpty() ? row : withoutTokens(row))));
    PreloadList added = summary(list);
    audit.changed("preload-list.put", "list " + list.id, null, json(added));
    return added;
  }

  public Optional<PreloadList> find(long id) {
    return Optional.ofNullable(entities.find(PreloadListRow.class, id)).map(this::summary);
  }

  /** All lists, the newest first. */
  public List<PreloadList> all() {
    return entities
        .createQuery("select l from PreloadListRow l order by l.id desc", PreloadListRow.class)
        .getResultList()
        .stream()
        .map(this::summary)
        .toList();
  }

  /** A list's failed rows, in its order, without any tokens that an earlier release has stored. */
  public List<ListEntry> errors(long id, int offset, int limit) {
    return entities
        .createQuery(
            "select e from ListEntryRow e where e.key.list = :list and e.state = 'failed'"
                + " order by e.key.number",
            ListEntryRow.class)
        .setParameter("list", id)
        .setFirstResult(offset)
        .setMaxResults(limit)
        .getResultList()
        .stream()
        .map(row -> withoutTokens(row.toEntry()))
        .toList();
  }

  /** Tells whether there is such a list. */
  public boolean withdraw(long id) {
    PreloadListRow list = entities.find(PreloadListRow.class, id, LockModeType.PESSIMISTIC_WRITE);
    if (list != null && list.withdrawnBy == null) {
      audit.changed("preload-list.delete", "list " + id, json(summary(list)), null);
      list.withdraw(Actor.current());
      entities
          .createQuery(
              """
              update ListEntryRow e
              set e.state = case e.state when 'ordered' then 'withdrawing' else 'withdrawn' end
              where e.key.list = :list and e.state in ('waiting', 'ordered')
              """)
          .setParameter("list", id)
          .executeUpdate();
    }
    return list != null;
  }

  /** The origins that have a row to order or to withdraw. */
  public List<String> origins() {
    return entities
        .createQuery("select distinct e.origin from ListEntryRow e where " + OPEN, String.class)
        .getResultList();
  }

  /** An origin's next job. Withdrawals come first, since they need no answer from the origin. */
  public Optional<Job> next(String origin) {
    return entities
        .createQuery(
            "select e from ListEntryRow e where e.origin = :origin and "
                + OPEN
                + " order by e.state desc, e.key.list, e.key.number",
            ListEntryRow.class)
        .setParameter("origin", origin)
        .setMaxResults(1)
        .getResultList()
        .stream()
        .findFirst()
        .map(
            row ->
                new Job(
                    row.key.list(),
                    row.toEntry(),
                    row.state.equals("withdrawing"),
                    entities.find(PreloadListRow.class, row.key.list()).actor()));
  }

  /**
   * Records how a job ended. A row that was withdrawn while it was being ordered gets a new job.
   *
   * @param error empty if it succeeded
   */
  public void settle(Job job, String error) {
    var key = new ListEntryRow.Key(job.list(), job.entry().row());
    ListEntryRow row = entities.find(ListEntryRow.class, key, LockModeType.PESSIMISTIC_WRITE);
    if (row == null) {
      return;
    }
    row.path = withoutTokens(row.toEntry()).name().path();
    if (!error.isEmpty()) {
      row.fail(error);
    } else if (job.withdraw()) {
      row.state = "withdrawn";
    } else {
      row.state = row.state.startsWith("withdraw") ? "withdrawing" : "ordered";
    }
  }

  /** A row needs its tokens only until its origin has been asked. */
  private ListEntry withoutTokens(ListEntry row) {
    return new ListEntry(
        row.row(),
        origins.withoutTokens(row.name()),
        row.until(),
        row.offPeak(),
        row.pin(),
        row.error());
  }

  private PreloadList summary(PreloadListRow list) {
    Map<String, Integer> counts = new HashMap<>();
    entities
        .createQuery(
            "select e.state, count(*) from ListEntryRow e where e.key.list = :list group by e.state",
            Object[].class)
        .setParameter("list", list.id)
        .getResultList()
        .forEach(row -> counts.put((String) row[0], ((Number) row[1]).intValue()));
    return list.toList(counts);
  }

  private void prune() {
    List<Long> old =
        entities
            .createQuery("select l.id from PreloadListRow l order by l.id desc", Long.class)
            .setFirstResult(KEPT - 1)
            .getResultList();
    if (!old.isEmpty()) {
      entities
          .createQuery(
              "delete from PreloadListRow l where l.id in :old and not exists"
                  + " (select 1 from ListEntryRow e where e.key.list = l.id and "
                  + OPEN
                  + ")")
          .setParameter("old", old)
          .executeUpdate();
    }
  }

  private static String json(PreloadList list) {
    return new AuditedState()
        .with("name", list.name())
        .with("rows", list.rows())
        .with("ordered", list.ordered())
        .with("failed", list.failed())
        .json();
  }
}
