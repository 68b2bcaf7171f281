package org.lamina.node.cache;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.group.ThisMember;
import org.lamina.node.origin.OriginMoving;
import org.lamina.node.planner.snapshot.SetAside;

/**
 * The table of editions that are set aside. A start deletes the files of an edition that no table
 * names, so a pinned edition gets its row here before it loses its title's.
 */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class SetAsideTable {
  private static final String FROM_TITLES =
      """
      insert into set_aside (edition, member, title_id, origin, path, duration_micros, bytes, since, cause, replaced)
      select t.edition, t.member, t.id, t.origin, t.path, coalesce(t.duration_micros, 0), t.cached_bytes, now(), :cause, false
      from title t join pin p on p.title_id = t.id where t.cached_bytes > 0 and %s
      on conflict do nothing""";

  @PersistenceContext private EntityManager entities;

  /** The set-aside editions of all members, oldest first. */
  public List<SetAside> load() {
    return entities
        .createQuery("select s from SetAsideRow s order by s.since", SetAsideRow.class)
        .getResultList()
        .stream()
        .map(SetAsideRow::toView)
        .toList();
  }

  /**
   * The editions whose files a start must spare. Beside those of {@link #load}, they are the pinned
   * ones of other members, since this home may have run under another name.
   */
  public List<SetAside> toSpare() {
    Stream<SetAside> pinned =
        entities
            .createQuery(
                "select t from TitleRow t, PinRow p where p.title = t.id and t.member <> :member",
                TitleRow.class)
            .setParameter("member", ThisMember.NAME)
            .getResultList()
            .stream()
            .map(
                row ->
                    new SetAside(
                        row.edition,
                        row.id,
                        new TitleName(row.origin, row.path),
                        row.member,
                        new MediaTime(row.durationMicros == null ? 0 : row.durationMicros),
                        0,
                        Instant.now(),
                        "the node has joined or left a group, or has another name in it",
                        false));
    return Stream.concat(load().stream(), pinned).toList();
  }

  /** Replaces this member's rows of some titles. The caller holds the {@code TitleLock}. */
  public void write(Collection<UUID> titles, List<SetAside> present) {
    entities
        .createQuery("delete from SetAsideRow s where s.title in :titles and s.member = :member")
        .setParameter("titles", titles)
        .setParameter("member", ThisMember.NAME)
        .executeUpdate();
    present.forEach(edition -> entities.merge(new SetAsideRow(edition)));
  }

  /** Replaces all of this member's rows, at start. */
  public void writeAll(List<SetAside> present) {
    entities
        .createQuery("delete from SetAsideRow s where s.member = :member")
        .setParameter("member", ThisMember.NAME)
        .executeUpdate();
    present.forEach(edition -> entities.merge(new SetAsideRow(edition)));
  }

  /** A member that is down deletes the edition's files as it starts. */
  public void remove(UUID edition) {
    entities
        .createQuery("delete from SetAsideRow s where s.edition = :edition")
        .setParameter("edition", edition)
        .executeUpdate();
  }

  /** Sets aside every member's pinned editions of an origin, before its titles lose their rows. */
  @TransactionAttribute(TransactionAttributeType.MANDATORY)
  public void keepPinnedOf(@Observes OriginMoving origin) {
    entities
        .createNativeQuery(FROM_TITLES.formatted("t.origin = :origin"))
        .setParameter("cause", SetAside.MOVED)
        .setParameter("origin", origin.name())
        .executeUpdate();
  }

  /** Sets aside this member's pinned editions of some titles, before they get new ones. */
  static void keepPinned(EntityManager entities, Collection<UUID> titles) {
    entities
        .createNativeQuery(FROM_TITLES.formatted("t.id in (:titles) and t.member = :member"))
        .setParameter("cause", SetAside.CHANGED)
        .setParameter("titles", titles)
        .setParameter("member", ThisMember.NAME)
        .executeUpdate();
  }
}
