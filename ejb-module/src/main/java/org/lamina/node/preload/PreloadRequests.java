package org.lamina.node.preload;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.node.database.NativeSql;

/** Who wants each preload. A preload's requests are deleted with it. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PreloadRequests {
  /** In place of a list's id, for an order that no list gave. */
  public static final long NO_LIST = 0;

  @PersistenceContext private EntityManager entities;

  /**
   * What one list wants of a title.
   *
   * @param until null for all of it
   */
  public record Request(long list, @Nullable MediaTime until, boolean offPeak) {}

  /** Records a request as the title's latest. It does nothing if the preload has gone meanwhile. */
  public void put(UUID title, Request request) {
    NativeSql.update(
        entities,
        """
            insert into preload_request (title_id, list_id, until_micros, off_peak)
            select title_id, ?2, nullif(?3, -1), ?4 from preload where title_id = ?1 for key share
            on conflict (title_id, list_id) do update
              set number = default, until_micros = excluded.until_micros, off_peak = excluded.off_peak
            """,
        title,
        request.list(),
        request.until() == null ? -1L : request.until().micros(),
        request.offPeak());
  }

  /** A title's requests, the latest first. */
  public List<Request> of(UUID title) {
    return NativeSql.rows(
            entities,
            "select list_id, until_micros, off_peak from preload_request"
                + " where title_id = ?1 order by number desc",
            title)
        .stream()
        .map(
            row ->
                new Request(
                    (Long) row[0],
                    row[1] instanceof Long micros ? new MediaTime(micros) : null,
                    (Boolean) row[2]))
        .toList();
  }

  public void remove(UUID title, long list) {
    NativeSql.update(
        entities, "delete from preload_request where title_id = ?1 and list_id = ?2", title, list);
  }
}
