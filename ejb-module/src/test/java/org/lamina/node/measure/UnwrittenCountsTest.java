package org.lamina.node.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Count;
import org.lamina.node.count.CountBatch;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Reading;
import org.lamina.node.count.Subject;

class UnwrittenCountsTest {
  private static final Instant DAY = Instant.parse("2030-01-01T00:00:00Z");
  private static final Subject ORIGIN = new Subject.Origin("o");

  private final Counters counters = new Counters();
  private final UnwrittenCounts unwritten = new UnwrittenCounts();

  @Test
  void aBatchThatFailedComesAgainUnchangedAndNewCountsFollowIt() {
    counters.add(ORIGIN, Count.DELIVERED, 5);
    read(0, 0);
    CountBatch first = unwritten.next().orElseThrow();
    for (int second = 1; second <= 3; second++) {
      counters.add(ORIGIN, Count.DELIVERED, 7);
      read(second, 0);
    }
    assertThat(unwritten.next()).containsSame(first);
    assertThat(first.rows().get(new CountBatch.Row(DAY, ORIGIN)).get(Count.DELIVERED)).isEqualTo(5);

    unwritten.written();
    CountBatch second = unwritten.next().orElseThrow();
    assertThat(second.number()).isGreaterThan(first.number());
    assertThat(second.rows().get(new CountBatch.Row(DAY, ORIGIN)).get(Count.DELIVERED))
        .isEqualTo(21);
  }

  @Test
  void countsKeepTheirQuarterAndMinuteThroughAnOutage() {
    counters.add(ORIGIN, Count.DELIVERED, 5);
    read(-1, 3);
    counters.add(ORIGIN, Count.DELIVERED, 7);
    counters.add(ORIGIN, Count.WEB_DELIVERED, 100);
    counters.add(new Subject.Peer("@b"), Count.SENT, 1000);
    read(1, 2);
    read(3, 1);

    Map<CountBatch.Row, Counts> rows = writeAll();
    assertThat(rows.get(new CountBatch.Row(DAY.minusSeconds(900), ORIGIN)).get(Count.DELIVERED))
        .isEqualTo(5);
    assertThat(rows.get(new CountBatch.Row(DAY, ORIGIN)).get(Count.DELIVERED)).isEqualTo(7);
    Counts minute = rows.get(new CountBatch.Row(DAY, Subject.NODE));
    assertThat(minute.get(Count.DELIVERED)).isEqualTo(107);
    assertThat(minute.get(Count.VIEWERS)).isEqualTo(2);
  }

  @Test
  void anIdleNodeWritesOnceAMinute() {
    List<Integer> wrote = new ArrayList<>();
    for (int second = 0; second < 150; second += 2) {
      read(second, 0);
      if (!writeAll().isEmpty()) {
        wrote.add(second);
      }
    }
    assertThat(wrote).containsExactly(0, 60, 120);
  }

  @Test
  void evictionsTakeBoundedMemoryAndDisplaceNoTraffic() {
    var name = new TitleName("o", "a");
    for (int title = 0; title < UnwrittenCounts.MAX_ROWS + 10; title++) {
      counters.add(
          new Subject.Eviction(new UUID(0, title), name, Subject.Cause.SPACE), Count.BYTES, 1);
    }
    read(0, 0);
    counters.add(ORIGIN, Count.DELIVERED, 5);
    read(1, 0);

    assertThat(unwritten.rows()).isEqualTo(UnwrittenCounts.MAX_ROWS + 2);
    assertThat(unwritten.next().orElseThrow().rows()).hasSize(UnwrittenCounts.BATCH_ROWS);
    assertThat(writeAll()).containsKey(new CountBatch.Row(DAY, ORIGIN));
  }

  private void read(int second, int viewers) {
    unwritten.add(
        new Reading(counters.take(), viewers, new Reading.Levels(900, 1000, 0, 0, 0)),
        DAY.plusSeconds(second));
  }

  private Map<CountBatch.Row, Counts> writeAll() {
    Map<CountBatch.Row, Counts> rows = new HashMap<>();
    while (unwritten.next().isPresent()) {
      rows.putAll(unwritten.next().orElseThrow().rows());
      unwritten.written();
    }
    return rows;
  }
}
