package org.lamina.node.measure;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.node.count.Count;
import org.lamina.node.count.CountBatch;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Subject;
import org.lamina.node.database.NativeSql;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;

/** The tables of traffic, evictions and samples, to which counts are added. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class CountTables {
  private static final Duration SAMPLES_KEPT = Duration.ofDays(35);
  private static final Duration EVICTIONS_KEPT = Duration.ofDays(400);

  @PersistenceContext private EntityManager entities;

  /** Adds a batch, unless an earlier try that seemed to fail has added it. */
  public void add(CountBatch batch) {
    int fresh =
        NativeSql.update(
            entities,
            """
            insert into counted_run values (?1, ?2, now())
            on conflict (run) do update set batch = excluded.batch, written_at = now()
            where counted_run.batch < excluded.batch
            """,
            batch.run(),
            batch.number());
    if (fresh > 0) {
      batch.rows().forEach(this::add);
    }
  }

  /** Removes what is too old to be kept. */
  public void prune(Instant now) {
    NativeSql.update(entities, "delete from sample where minute < ?1", now.minus(SAMPLES_KEPT));
    NativeSql.update(
        entities, "delete from counted_run where written_at < ?1", now.minus(SAMPLES_KEPT));
    NativeSql.update(entities, "delete from eviction where hour < ?1", now.minus(EVICTIONS_KEPT));
  }

  /** All members' samples since an instant, by the number of their step from there. */
  public Map<Integer, Counts> samples(Instant from, Duration step) {
    List<Count> counts = List.copyOf(CountTable.SAMPLE.columns().keySet());
    Map<Integer, Counts> steps = new HashMap<>();
    for (Object[] fields :
        NativeSql.rows(entities, CountTable.samplesByStep(), from, step.toSeconds())) {
      var sums = new Counts();
      for (int i = 0; i < counts.size(); i++) {
        sums.add(counts.get(i), ((Number) fields[i + 1]).longValue());
      }
      steps.put(((Number) fields[0]).intValue(), sums);
    }
    return steps;
  }

  private void add(CountBatch.Row row, Counts counts) {
    LocalDate day = LocalDate.ofInstant(row.start(), ZoneOffset.UTC);
    if (row.subject() instanceof Subject.Origin origin) {
      add(CountTable.TRAFFIC, counts, day, origin.name());
      add(CountTable.TRAFFIC.byQuarter(), counts, day, origin.name(), row.start());
    } else if (row.subject() instanceof Subject.Peer peer) {
      add(CountTable.PEER_TRAFFIC, counts, day, peer.name());
      add(CountTable.PEER_TRAFFIC.byQuarter(), counts, day, peer.name(), row.start());
    } else if (row.subject() instanceof Subject.Eviction eviction) {
      add(
          CountTable.EVICTION,
          counts,
          row.start(),
          eviction.id(),
          eviction.cause().word(),
          eviction.title().origin(),
          SqlText.clean(eviction.title().maskedPath(), Integer.MAX_VALUE));
    } else {
      add(CountTable.SAMPLE, counts, row.start());
    }
  }

  private void add(CountTable table, Counts counts, Object... names) {
    List<Object> values = new ArrayList<>(List.of(names));
    values.add(ThisMember.NAME);
    table.columns().keySet().forEach(count -> values.add(counts.get(count)));
    NativeSql.update(entities, table.upsert(), values.toArray());
  }
}
