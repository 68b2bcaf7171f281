package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Subject;
import org.lamina.node.count.Subject.Cause;

/** Whose bytes the planner takes for whose, and why it says that segments went. */
class CountingTest {
  private static final Subject ORIGIN = new Subject.Origin("o");

  @Test
  void aFillCountsWhileItRunsAndNoMoreWhenItFails() throws Refusal {
    var scene = new Scene();
    long fill = Scene.fill(scene.seek(scene.viewing(scene.title("a")), 10));
    scene.planner.traffic().fillMeasured(fill, new FillTraffic(700, 1, 0, 0));
    assertThat(scene.planner.counters().take().get(ORIGIN).get(Count.FROM_ORIGIN)).isEqualTo(700);

    scene.planner.fills().ended(fill, new FillOutcome(FillOutcome.Kind.FAILED, 700, "broken"));
    Map<Subject, Counts> counts = scene.planner.counters().take();
    assertThat(counts).containsOnlyKeys(Subject.NODE);
    assertThat(counts.get(Subject.NODE).get(Count.FILLS_FAILED)).isEqualTo(1);
  }

  @Test
  void aFillThroughAnotherMemberTakesNothingFromTheOrigin() throws Refusal {
    var pair = new Pair("@a", "@b", "rtsp://127.0.0.1:7");
    Title title = pair.here.title(pathOfTheOther(pair));
    long fill = Scene.fill(pair.play(pair.here.viewing(title), 0, Pair.FAST));
    pair.here.planner.traffic().fillMeasured(fill, new FillTraffic(700, 1, 0, 0));

    Map<Subject, Counts> counts = pair.here.planner.counters().take();
    assertThat(counts).containsOnlyKeys(new Subject.Peer("@a"));
    assertThat(counts.get(new Subject.Peer("@a")).get(Count.RECEIVED)).isEqualTo(700);
  }

  @ParameterizedTest
  @CsvSource({"a, b, 1", "@a, @b, 0"})
  void segmentsFromAnotherSiteEnterTheGroupAndAMembersDoNot(String peer, String self, int times)
      throws Refusal {
    var pair = new Pair(peer, self, "rtsp://127.0.0.1:7");
    String path = times == 0 ? pathOfTheOther(pair) : "a";
    pair.there.full(path);
    pair.watch(pair.here.viewing(pair.here.title(path)), 0, 5);

    Map<Subject, Counts> counts = pair.here.planner.counters().take();
    long received = counts.get(new Subject.Peer(peer)).get(Count.RECEIVED);
    assertThat(received).isPositive().isEqualTo(pair.crossed.size() * Scene.BLOCK_BYTES);
    Counts origin = counts.getOrDefault(ORIGIN, new Counts());
    assertThat(origin.get(Count.FROM_PEERS)).isEqualTo(times * received);
    assertThat(origin.get(Count.FROM_ORIGIN)).isZero();
  }

  @Test
  void everySegmentThatLeavesHasItsCause() throws Refusal {
    var scene = new Scene();
    Title title = scene.full("a");
    var cached = scene.cached(title);
    scene.shrinkTo(20);
    long left = cached.bytes();
    scene
        .planner
        .storage()
        .segmentUnreadable(cached.timeline().blocks().iterator().next().block().segment(0));
    scene.titles.purge(cached);
    scene.head("a", 1);
    scene.lookups.originMoved("o");

    Map<Subject, Counts> counts = scene.planner.counters().take();
    Map.of(
            Cause.SPACE,
            30 * Scene.BLOCK_BYTES - left,
            Cause.DAMAGED,
            40_000L,
            Cause.PURGED,
            left - 40_000,
            Cause.MOVED,
            Scene.BLOCK_BYTES)
        .forEach(
            (cause, bytes) ->
                assertThat(
                        counts
                            .get(new Subject.Eviction(cached.id(), title.name(), cause))
                            .get(Count.BYTES))
                    .as(cause.word())
                    .isEqualTo(bytes));
    assertThat(counts.values().stream().mapToLong(of -> of.get(Count.SEGMENTS)).sum())
        .isEqualTo(31 * 4);
  }

  private static String pathOfTheOther(Pair pair) {
    return IntStream.range(0, 100)
        .mapToObj(String::valueOf)
        .filter(path -> pair.taker.owner(new TitleName("o", path)).isPresent())
        .findFirst()
        .orElseThrow();
  }
}
