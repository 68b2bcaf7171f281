package org.lamina.node.standing;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Standing;

/** The popularity table, and each title's saved popularity state, from which its figures follow. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class StandingTable {
  private static final int ROWS_PER_FETCH = 1000;

  @PersistenceContext private EntityManager entities;

  /** Hands over each saved state with the edition that it belongs to. */
  public void load(BiConsumer<UUID, byte[]> reader) {
    try (Stream<Object[]> rows =
        entities
            .createQuery(
                "select s.edition, s.memory from StandingRow s where s.member = :member",
                Object[].class)
            .setParameter("member", ThisMember.NAME)
            .setHint("org.hibernate.fetchSize", ROWS_PER_FETCH)
            .getResultStream()) {
      rows.forEach(row -> reader.accept((UUID) row[0], (byte[]) row[1]));
    }
  }

  /**
   * Marks all of this member's layers as not in use. For the start, when no viewing is under way.
   */
  public void clearLocks() {
    entities
        .createQuery(
            "update StandingLayerRow l set l.locked = false where l.locked = true and l.key.member = :member")
        .setParameter("member", ThisMember.NAME)
        .executeUpdate();
  }

  /**
   * Replaces the rows of some titles. The caller holds the {@code TitleLock}.
   *
   * @param present by edition, for the titles that still exist; an edition that has no row in the
   *     table of titles is skipped
   */
  public void write(List<UUID> titles, Map<UUID, Standing> present) {
    entities
        .createQuery("delete from StandingRow s where s.title in :titles and s.member = :member")
        .setParameter("member", ThisMember.NAME)
        .setParameter("titles", titles)
        .executeUpdate();
    List<UUID> recorded =
        entities
            .createQuery(
                "select t.edition from TitleRow t where t.id in :titles and t.member = :member",
                UUID.class)
            .setParameter("member", ThisMember.NAME)
            .setParameter("titles", titles)
            .getResultList();
    List<StandingLayerRow> layers = new ArrayList<>();
    for (UUID edition : recorded) {
      Standing standing = present.get(edition);
      if (standing != null) {
        entities.persist(new StandingRow(edition, standing));
        standing
            .layers()
            .forEach(layer -> layers.add(new StandingLayerRow(standing.title(), layer)));
      }
    }
    // Inserts are batched only while they go to the same table.
    layers.forEach(entities::persist);
  }
}
