package org.lamina.node.origin;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** Sums what the site has on disk of an origin's titles. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class OriginContents {
  private static final String SUMS =
      """
      select count(distinct t.id), cast(coalesce(sum(t.cached_bytes), 0) as bigint),
        count(distinct p.title_id)
      from title t left join pin p on p.title_id = t.id
      where t.origin = ?1 and t.cached_bytes > 0""";

  @PersistenceContext private EntityManager entities;

  /** The pinned titles are among the titles. */
  public record Sums(long titles, long bytes, long pinned) {}

  public Sums of(String origin) {
    var row = (Object[]) entities.createNativeQuery(SUMS).setParameter(1, origin).getSingleResult();
    return new Sums(
        ((Number) row[0]).longValue(),
        ((Number) row[1]).longValue(),
        ((Number) row[2]).longValue());
  }
}
