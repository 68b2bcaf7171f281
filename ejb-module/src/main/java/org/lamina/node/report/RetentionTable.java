package org.lamina.node.report;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.Actor;
import org.lamina.node.database.NativeSql;
import org.lamina.node.database.SqlText;
import org.lamina.node.database.TableLock;
import org.lamina.node.group.ThisMember;

/** For how many days audit rows are kept, and their deletion after that. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class RetentionTable {
  private static final String DELETE =
      """
      with kept as (select now() - days * interval '24 hours' as since from retention)
      delete from %1$s where id = any (array(
        select id from %1$s where %2$s < (select since from kept) and %3$s order by %2$s limit ?1))
      """;

  private static final List<String> DELETIONS =
      List.of(
          DELETE.formatted("viewing", "started_at", "ended_at < (select since from kept)"),
          DELETE.formatted("admin_change", "changed_at", "action <> 'retention.put'"),
          DELETE.formatted("refusal", "first_at", "last_at < (select since from kept)"));

  private static final String COUNT =
      """
      select (select count(*) from viewing where started_at < since and ended_at < since)
        + (select count(*) from admin_change where changed_at < since and action <> 'retention.put')
        + (select count(*) from refusal where first_at < since and last_at < since)
      from (select now() - cast(?1 as integer) * interval '24 hours' as since) kept""";

  @PersistenceContext private EntityManager entities;

  /** For how many days audit rows are kept; null for ever. */
  public @Nullable Integer days() {
    return (Integer) entities.createNativeQuery("select days from retention").getSingleResult();
  }

  /** A trigger records the change, so that none can go unrecorded. */
  public void put(@Nullable Integer days) {
    TableLock.RETENTION.take(entities);
    Actor actor = Actor.current();
    NativeSql.update(
        entities,
        "update retention set days = nullif(?1, 0), member = ?2, user_name = ?3, address = ?4",
        days == null ? 0 : days,
        ThisMember.NAME,
        SqlText.clean(actor.user(), Integer.MAX_VALUE),
        actor.address());
  }

  /** Counts the rows that a retention of so many days would delete now. */
  public long olderThan(int days) {
    return ((Number) entities.createNativeQuery(COUNT).setParameter(1, days).getSingleResult())
        .longValue();
  }

  /** Deletes up to so many expired rows of each audit table, and counts them. */
  public int deleteExpired(int limit) {
    TableLock.RETENTION.take(entities);
    return DELETIONS.stream().mapToInt(sql -> NativeSql.update(entities, sql, limit)).sum();
  }
}
