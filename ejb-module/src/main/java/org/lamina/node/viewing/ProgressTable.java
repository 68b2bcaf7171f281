package org.lamina.node.viewing;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.json.Json;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObjectBuilder;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.Map;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.WaitStats;
import org.lamina.node.database.NativeSql;

/** Raises the counts of the open rows of {@code viewing}. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ProgressTable {
  private static final JsonBuilderFactory BUILDERS = Json.createBuilderFactory(Map.of());

  /** A row that is locked is getting its ending, and waiting for it could be a deadlock. */
  private static final String RAISE =
      """
      with further as (
        select p.* from jsonb_populate_recordset(cast(null as viewing), cast(?1 as jsonb)) p
        join viewing v on v.id = p.id
        where v.ended_at is null and v.bytes < p.bytes
        for no key update of v skip locked)
      update viewing v set
        transport = p.transport, position_micros = p.position_micros, bytes = p.bytes,
        cached_bytes = p.cached_bytes, pictures = p.pictures, dropped_pictures = p.dropped_pictures,
        lost_pictures = p.lost_pictures, startup_micros = p.startup_micros, freezes = p.freezes,
        frozen_micros = p.frozen_micros, played_micros = p.played_micros
      from further p where v.id = p.id
      """;

  @PersistenceContext private EntityManager entities;

  /**
   * One statement for all viewings. Its commit does not wait for the disk, which is left free for
   * the starts of viewings.
   */
  public void raise(List<ViewingSummary> viewings) {
    JsonArrayBuilder rows = BUILDERS.createArrayBuilder();
    viewings.forEach(viewing -> rows.add(row(viewing)));
    NativeSql.update(entities, "set local synchronous_commit = off");
    NativeSql.update(entities, RAISE, rows.build().toString());
  }

  private static JsonObjectBuilder row(ViewingSummary viewing) {
    DeliveryStats delivery = viewing.delivery();
    WaitStats experience = delivery.experience();
    JsonObjectBuilder row =
        BUILDERS
            .createObjectBuilder()
            .add("id", viewing.id().toString())
            .add("transport", delivery.transport())
            .add("position_micros", delivery.position().micros())
            .add("bytes", delivery.bytes())
            .add("cached_bytes", delivery.cachedBytes())
            .add("pictures", delivery.fit().pictures())
            .add("dropped_pictures", delivery.fit().droppedPictures())
            .add("lost_pictures", experience.lostPictures())
            .add("freezes", experience.freezes())
            .add("frozen_micros", experience.frozenMicros())
            .add("played_micros", experience.playedMicros());
    Long startup = experience.startupMicros();
    return startup == null ? row : row.add("startup_micros", startup.longValue());
  }
}
