package org.lamina.node.measure;

import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MINUTES;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.count.Count;
import org.lamina.node.count.CountBatch;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Reading;
import org.lamina.node.count.Subject;

/**
 * The counts that the tables lack, summed by row. A batch stays exactly as it is until it is known
 * to be written, so that the tables can tell a repetition by its number.
 */
final class UnwrittenCounts {
  static final int BATCH_ROWS = 500;

  /** Every time zone's days are made of whole quarters of an hour. */
  private static final long QUARTER_SECONDS = 900;

  /** Past so many rows, in a long outage, further titles' evictions are not kept. */
  static final int MAX_ROWS = 100_000;

  private final UUID run = UUID.randomUUID();
  private final Map<CountBatch.Row, Counts> waiting = new LinkedHashMap<>();
  private @Nullable CountBatch batch;
  private long batches;

  /** The latest minute and what it has had, so that an idle node writes only once in it. */
  private Instant minute = Instant.MIN;

  private Counts ofMinute = new Counts();

  synchronized void add(Reading reading, Instant now) {
    var sample =
        new Counts()
            .add(Count.VIEWERS, reading.viewers())
            .add(Count.DISK_BYTES, reading.levels().diskBytes());
    reading
        .counts()
        .forEach(
            (subject, counts) -> {
              if (subject instanceof Subject.Node) {
                sample.add(counts);
              } else if (subject instanceof Subject.Eviction) {
                var row = new CountBatch.Row(now.truncatedTo(HOURS), subject);
                if (waiting.size() < MAX_ROWS || waiting.containsKey(row)) {
                  add(row, counts);
                }
              } else {
                add(new CountBatch.Row(quarterOf(now), subject), counts);
                sample.add(videoAndWeb(counts));
              }
            });
    boolean begun = !now.truncatedTo(MINUTES).equals(minute);
    if (begun) {
      minute = now.truncatedTo(MINUTES);
      ofMinute = new Counts();
    }
    if (begun || !sample.addNothingTo(ofMinute)) {
      ofMinute.add(sample);
      add(new CountBatch.Row(minute, Subject.NODE), sample);
    }
  }

  /** The batch to write: the same one again until {@link #written}. */
  synchronized Optional<CountBatch> next() {
    if (batch == null && !waiting.isEmpty()) {
      Map<CountBatch.Row, Counts> rows = new HashMap<>();
      waiting.entrySet().stream()
          .limit(BATCH_ROWS)
          .forEach(row -> rows.put(row.getKey(), row.getValue()));
      rows.keySet().forEach(waiting::remove);
      batch = new CountBatch(run, ++batches, rows);
    }
    return Optional.ofNullable(batch);
  }

  synchronized void written() {
    batch = null;
  }

  synchronized int rows() {
    return waiting.size() + (batch == null ? 0 : batch.rows().size());
  }

  private void add(CountBatch.Row row, Counts counts) {
    waiting.computeIfAbsent(row, absent -> new Counts()).add(counts);
  }

  private static Instant quarterOf(Instant now) {
    return Instant.ofEpochSecond(now.getEpochSecond() / QUARTER_SECONDS * QUARTER_SECONDS);
  }

  private static Counts videoAndWeb(Counts of) {
    return new Counts()
        .add(Count.DELIVERED, of.get(Count.DELIVERED) + of.get(Count.WEB_DELIVERED))
        .add(
            Count.CACHED,
            of.get(Count.CACHED) + of.get(Count.PEER_DELIVERED) + of.get(Count.WEB_CACHED))
        .add(Count.FROM_ORIGIN, of.get(Count.FROM_ORIGIN) + of.get(Count.WEB_FROM_ORIGIN))
        .add(Count.LIBRARY_DELIVERED, of.get(Count.LIBRARY_DELIVERED))
        .add(Count.FROM_PEERS, of.get(Count.FROM_PEERS));
  }
}
