package org.lamina.node.viewing;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.TypedQuery;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.database.SqlText;

/** Reads the viewing history a page at a time, so that a slow reader holds no connection. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class HistoryTable {
  private static final String PAGE =
      """
      select s, h from StretchRow s join HistoryRow h on h.viewing = s.key.viewing
      where (s.startedAt, s.key.viewing, s.key.number) > (:started, :viewing, :number) %s
      order by s.startedAt, s.key.viewing, s.key.number
      """;
  private static final String PAGE_BACKWARDS =
      """
      select s, h from StretchRow s join HistoryRow h on h.viewing = s.key.viewing
      where (s.startedAt, s.key.viewing, s.key.number) < (:started, :viewing, :number)
      order by s.startedAt desc, s.key.viewing desc, s.key.number desc
      """;
  private static final String OF_ORIGIN =
      "and exists (select 1 from ViewingRow v where v.id = h.viewing and v.origin = :origin)";

  @PersistenceContext private EntityManager entities;

  /** A position in the order of stretches, from which the next page starts. */
  public record Mark(Instant started, UUID viewing, int number) {
    /** The position before every stretch that began at an instant. */
    public static Mark before(Instant started) {
      return new Mark(started, new UUID(0, 0), -1);
    }
  }

  /** One played stretch, with its position and its title. */
  public record Line(Mark mark, History.Subject subject, History.Played played) {}

  /** The stretches that follow a mark, by when they began; those of one origin, or all. */
  public List<Line> after(Mark mark, @Nullable String origin, int limit) {
    var query = query(PAGE.formatted(origin == null ? "" : OF_ORIGIN), mark, limit);
    if (origin != null) {
      query.setParameter("origin", SqlText.clean(origin, Integer.MAX_VALUE));
    }
    return lines(query);
  }

  /** The stretches that precede a mark, the newest first. */
  public List<Line> before(Mark mark, int limit) {
    return lines(query(PAGE_BACKWARDS, mark, limit));
  }

  private TypedQuery<Object[]> query(String text, Mark mark, int limit) {
    return entities
        .createQuery(text, Object[].class)
        .setHint("org.hibernate.readOnly", true)
        .setParameter("started", mark.started())
        .setParameter("viewing", mark.viewing())
        .setParameter("number", mark.number())
        .setMaxResults(limit);
  }

  private static List<Line> lines(TypedQuery<Object[]> query) {
    return query.getResultList().stream()
        .map(row -> line((StretchRow) row[0], (HistoryRow) row[1]))
        .toList();
  }

  private static Line line(StretchRow stretch, HistoryRow history) {
    return new Line(
        new Mark(stretch.startedAt, history.viewing, stretch.key.number()),
        history.toSubject(),
        stretch.toPlayed());
  }
}
