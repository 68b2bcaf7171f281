package org.lamina.node.preload;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.group.ThisMember;
import org.lamina.node.pin.PinTable;
import org.lamina.node.planner.snapshot.Preload;

/** The table of preloads. Whoever writes holds the {@code TitleLock}. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PreloadTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;
  @EJB private PinTable pins;

  /** A preload, and the member that carries it out. */
  public record Assigned(PreloadRecord preload, String member) {
    private static Assigned of(PreloadRow row) {
      return new Assigned(row.toRecord(), row.member);
    }
  }

  /** A title's preload, whichever member has it. */
  public Optional<Assigned> find(UUID title) {
    return Optional.ofNullable(entities.find(PreloadRow.class, title)).map(Assigned::of);
  }

  /** A page of all members' preloads, in the order in which they were given. */
  public List<Assigned> page(int offset, int limit) {
    return entities
        .createQuery("select p from PreloadRow p order by p.number, p.title", PreloadRow.class)
        .setFirstResult(offset)
        .setMaxResults(limit)
        .getResultList()
        .stream()
        .map(Assigned::of)
        .toList();
  }

  /** How many preloads all members have together. */
  public int count() {
    return entities
        .createQuery("select count(p) from PreloadRow p", Long.class)
        .getSingleResult()
        .intValue();
  }

  /** This member's preloads, in the order in which they were given. */
  public List<PreloadRecord> load() {
    return entities
        .createQuery(
            "select p from PreloadRow p where p.member = :member order by p.number",
            PreloadRow.class)
        .setParameter("member", ThisMember.NAME)
        .getResultList()
        .stream()
        .map(PreloadRow::toRecord)
        .toList();
  }

  /** Puts an order last, in place of any other for its title, and with its pin if it has one. */
  public void put(PreloadRecord preload, boolean pin) {
    long last =
        entities
            .createQuery("select coalesce(max(p.number), 0L) from PreloadRow p", Long.class)
            .getSingleResult();
    String before = find(preload.title()).map(old -> state(old.preload())).orElse(null);
    entities.merge(new PreloadRow(last + 1, preload));
    audit.changed("preload.put", preload.name().toString(), before, state(preload));
    if (pin) {
      pins.put(preload.title(), preload.name());
    }
  }

  public void remove(UUID title) {
    find(title)
        .map(Assigned::preload)
        .ifPresent(old -> audit.changed("preload.delete", old.name().toString(), state(old), null));
    entities
        .createQuery("delete from PreloadRow p where p.title = :title")
        .setParameter("title", title)
        .executeUpdate();
  }

  /** Updates some titles' rows to their present preloads. A title that has none loses its row. */
  public void follow(List<UUID> titles, Map<UUID, Preload> present) {
    for (PreloadRow row :
        entities
            .createQuery(
                "select p from PreloadRow p where p.title in :titles and p.member = :member",
                PreloadRow.class)
            .setParameter("member", ThisMember.NAME)
            // Another member may be taking one over.
            .setLockMode(LockModeType.PESSIMISTIC_WRITE)
            .setParameter("titles", titles)
            .getResultList()) {
      Preload preload = present.get(row.title);
      if (preload == null) {
        entities.remove(row);
      } else {
        row.follow(preload.state(), preload.cause());
      }
    }
  }

  private static String state(PreloadRecord preload) {
    return new AuditedState()
        .with("seconds", preload.until().seconds())
        .with("when", preload.offPeak() ? "off-peak" : "now")
        .json();
  }
}
