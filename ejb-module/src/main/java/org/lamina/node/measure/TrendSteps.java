package org.lamina.node.measure;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counts;

/** A period cut into equal steps that start at round times. The last one holds the present. */
record TrendSteps(Instant from, Duration step, int count) {
  private static final int MAX = 120;

  static TrendSteps of(Duration period, Instant now) {
    long minutes = period.toMinutes();
    long step =
        LongStream.of(1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
            .filter(candidate -> minutes > 0 && minutes <= candidate * MAX)
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("not from a minute to 60 days: " + period));
    long count = (minutes + step - 1) / step;
    long first = now.getEpochSecond() / 60 / step - (count - 1);
    return new TrendSteps(
        Instant.ofEpochSecond(60 * step * first), Duration.ofMinutes(step), (int) count);
  }

  /** A step in which no member ran has the disk of the step before. */
  List<TrendSample> samples(Map<Integer, Counts> byStep) {
    List<TrendSample> samples = new ArrayList<>();
    long disk = 0;
    for (int i = 0; i < count; i++) {
      Counts counts = byStep.getOrDefault(i, new Counts().add(Count.DISK_BYTES, disk));
      disk = counts.get(Count.DISK_BYTES);
      samples.add(
          new TrendSample(
              from.plus(step.multipliedBy(i)),
              counts.get(Count.DELIVERED),
              counts.get(Count.FROM_ORIGIN),
              counts.get(Count.FROM_PEERS),
              counts.get(Count.CACHED),
              (int) counts.get(Count.VIEWERS),
              startupMillis(counts),
              counts.get(Count.FREEZES),
              disk,
              saved(counts)));
    }
    return samples;
  }

  TrendTotals totals(Map<Integer, Counts> byStep) {
    var all = new Counts();
    for (int i = 0; i < count; i++) {
      all.add(byStep.getOrDefault(i, new Counts()));
    }
    return new TrendTotals(
        all.get(Count.DELIVERED),
        all.get(Count.FROM_ORIGIN),
        all.get(Count.FROM_PEERS),
        all.get(Count.CACHED),
        all.get(Count.VIEWINGS),
        startupMillis(all),
        all.get(Count.FREEZES),
        saved(all));
  }

  private static long saved(Counts counts) {
    return counts.get(Count.DELIVERED)
        - counts.get(Count.LIBRARY_DELIVERED)
        - counts.get(Count.FROM_ORIGIN);
  }

  private static @Nullable Double startupMillis(Counts counts) {
    long startups = counts.get(Count.STARTUPS);
    return startups == 0
        ? null
        : Math.round(counts.get(Count.STARTUP_MICROS) / 100.0 / startups) / 10.0;
  }
}
