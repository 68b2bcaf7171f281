package org.lamina.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.lamina.media.time.MediaTime;
import org.lamina.node.policy.Policy;
import org.lamina.node.viewing.History;
import org.lamina.node.viewing.HistoryTable.Line;
import org.lamina.node.viewing.HistoryTable.Mark;

/** Titles take 100 kB a second, and one viewing ends before the next begins. */
class PolicyComparisonTest {
  private static final Instant NEWEST = Instant.parse("2026-03-01T00:00:00Z");
  private static final Duration AMPLE = Duration.ofHours(1);

  @Test
  void aSmallerCacheFetchesMore() {
    Estimate estimate = compare(Map.of("cacheBytes", 1_000_000), 1, tenViewingsOfOneTitle());
    assertThat(estimate.viewings()).isEqualTo(10);
    assertThat(estimate.titles()).isEqualTo(1);
    assertThat(estimate.to()).isEqualTo(NEWEST);
    assertThat(estimate.from()).isEqualTo(NEWEST.minus(Duration.ofDays(9)));
    assertThat(estimate.current().deliveredBytes()).isEqualTo(40_000_000);
    assertThat(estimate.current().saved()).isCloseTo(0.9, within(0.001));
    assertThat(estimate.edited().saved()).isLessThan(0.25);
    assertThat(estimate.notJudged()).isEmpty();
    assertThat(estimate.notes()).noneMatch(note -> note.contains("Neither"));
  }

  @Test
  void aGroupHasAllItsMembersDisks() {
    Estimate estimate = compare(Map.of("cacheBytes", 1_000_000), 5, tenViewingsOfOneTitle());
    assertThat(estimate.edited()).isEqualTo(estimate.current());
    assertThat(estimate.notes()).anyMatch(note -> note.contains("5 members"));
  }

  @Test
  void saysWhatItCannotJudge() {
    Estimate estimate =
        compare(
            Map.of("beta", 0.5, "prefetch", "none", "markPercent", 1), 1, tenViewingsOfOneTitle());
    assertThat(estimate.notJudged()).containsExactly("beta", "markPercent");
    assertThat(String.join(" ", estimate.notes())).contains("Neither", "not freezes", "So few");
  }

  @Test
  void saysWhenThereIsNothingToReplay() {
    Estimate empty = compare(Map.of(), 1, new HistorySample());
    assertThat(empty.current()).isNull();
    assertThat(empty.notes()).singleElement().asString().contains("no history");
    assertThat(compare(Map.of(), 1, sample(3, age -> line(age, 0, 40, 0))).notes())
        .singleElement()
        .asString()
        .contains("never saw a whole block");
    assertThat(compare(Map.of(), 1, sample(3, age -> line(age, age, 40, age * 1000))).notes())
        .anyMatch(note -> note.endsWith("their title: 1."));
  }

  @Test
  void theSampleEndsAtItsLimitsOfViewingsAndOfFootage() {
    HistorySample many = sample(HistorySample.MAX_VIEWINGS + 5, age -> line(age, 0, 4, 1));
    assertThat(many.lines()).hasSize(HistorySample.MAX_VIEWINGS);
    assertThat(many.isCut()).isTrue();
    HistorySample hours = sample(100, age -> line(age, age, 3600, 1));
    assertThat(hours.lines()).hasSize(HistorySample.MAX_FOOTAGE_SLOTS / 1801);
    assertThat(sample(100, age -> line(age, 0, 3600, 1)).isCut()).isFalse();
  }

  @Test
  void aReplayThatTakesTooMuchIsTriedOnTheNewestQuarter() {
    var comparison = new PolicyComparison(Policy.DEFAULT, Policy.DEFAULT, 1);
    Estimate estimate =
        comparison.on(
            sample(8, age -> line(age, age, 40, 100_000)),
            () -> blocks -> new ReplayBudget(AMPLE, 50).check(blocks));
    assertThat(estimate.viewings()).isEqualTo(2);
    assertThat(estimate.to()).isEqualTo(NEWEST);
    assertThat(estimate.notes()).anyMatch(note -> note.startsWith("Only the newest"));

    assertThat(
            comparison
                .on(tenViewingsOfOneTitle(), () -> new ReplayBudget(Duration.ZERO, 50))
                .notes())
        .singleElement()
        .asString()
        .contains("more time or memory");
  }

  private static Estimate compare(Map<String, Object> changes, int members, HistorySample sample) {
    return new PolicyComparison(Policy.DEFAULT, Policy.DEFAULT.with(changes), members)
        .on(sample, () -> new ReplayBudget(AMPLE, Integer.MAX_VALUE));
  }

  private static HistorySample tenViewingsOfOneTitle() {
    return sample(10, age -> line(age, 0, 40, 100_000));
  }

  private static HistorySample sample(int count, IntFunction<Line> byAge) {
    var sample = new HistorySample();
    int age = 0;
    while (age < count && sample.offer(byAge.apply(age))) {
      age++;
    }
    return sample;
  }

  private static Line line(int days, int title, int seconds, double rate) {
    Instant started = NEWEST.minus(Duration.ofDays(days));
    MediaTime length = MediaTime.ofSeconds(seconds);
    return new Line(
        new Mark(started, new UUID(1, days), 0),
        new History.Subject(new UUID(2, title), length, 2, 2, List.of(rate)),
        new History.Played(started, MediaTime.ZERO, length, 1));
  }
}
