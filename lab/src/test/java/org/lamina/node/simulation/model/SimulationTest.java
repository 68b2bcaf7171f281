package org.lamina.node.simulation.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.policy.Policy;

/** Cases that can be worked out by hand. A title lasts 20 s, in blocks and GOPs of 2 s. */
class SimulationTest {
  private static final long SECOND = 1_000_000;
  private static final long EPOCH = 1_767_225_600 * SECOND;

  /** Of all four layers. */
  private static final long RATE = 40_000;

  /** Half of layer 0's share of a GOP. */
  private static final long KEY_FRAME = 10_000;

  private static final Policy ONE_TITLE =
      Policy.DEFAULT.with(
          Map.of("cacheBytes", 1_000_000, "highWaterPercent", 80, "lowWaterPercent", 80));

  private final SimulatedTitle title = title("a", RATE);

  @Test
  void aTitlePlayedTwiceCrossesTheLinkOnce() {
    SimulationResult outcome = stock(view(title, play(0, 0, 20)), view(title, play(100, 0, 20)));

    assertThat(outcome.originBytes()).isEqualTo(20 * RATE);
    assertThat(outcome.writtenBytes()).isEqualTo(20 * RATE);
    assertThat(outcome.originByteRatio()).isEqualTo(0.5);
    assertThat(outcome.fills()).isEqualTo(1);
  }

  @Test
  void afterAViewerLeavesTheFillEndsItsBlockAndMeetsTheNextKeyFrame() {
    SimulationResult outcome = stock(view(title, play(0, 0, 5)));

    assertThat(outcome.deliveredBytes()).isEqualTo(5 * RATE);
    assertThat(outcome.originBytes()).isEqualTo(6 * RATE + KEY_FRAME);
    assertThat(outcome.peakBytes()).isEqualTo(6 * RATE);
  }

  @Test
  void aFillForTheRestBeginsALeadInEarly() {
    SimulationResult outcome = stock(view(title, play(0, 0, 5)), view(title, play(100, 0, 20)));

    assertThat(outcome.originBytes()).isEqualTo(6 * RATE + KEY_FRAME + (20 - 4) * RATE);
    assertThat(outcome.writtenBytes()).isEqualTo(20 * RATE);
  }

  @Test
  void aShortGopMakesAShortLeadIn() {
    SimulatedTitle brisk = new SimulatedTitle("b", 20 * SECOND, 2 * SECOND, SECOND / 2, RATE);

    SimulationResult outcome = stock(view(brisk, play(0, 0, 5)), view(brisk, play(100, 0, 20)));

    assertThat(outcome.originBytes()).isEqualTo(6 * RATE + RATE / 4 + 29 * RATE / 2);
  }

  @Test
  void aSeeksFirstBlockIsFetchedAgainWithItsOwnLeadIn() {
    SimulationResult outcome = stock(view(title, play(0, 10, 20)));

    assertThat(outcome.originBytes()).isEqualTo(10 * RATE + (12 - 8) * RATE + KEY_FRAME);
    assertThat(outcome.writtenBytes()).isEqualTo(10 * RATE);
    assertThat(outcome.fills()).isEqualTo(2);
  }

  @Test
  void aPauseIsNoSeek() {
    SimulationResult outcome = stock(view(title, play(0, 0, 11), play(60, 11, 20)));

    assertThat(outcome.deliveredBytes()).isEqualTo(20 * RATE);
    assertThat(outcome.originBytes()).isEqualTo(20 * RATE);
    assertThat(outcome.fills()).isEqualTo(1);
  }

  @Test
  void aReplayWithinAViewingComesFromTheDisk() {
    SimulationResult outcome = stock(view(title, play(0, 0, 20), play(21, 4, 10)));

    assertThat(outcome.deliveredBytes()).isEqualTo(26 * RATE);
    assertThat(outcome.originBytes()).isEqualTo(20 * RATE);
  }

  @Test
  void aStockOriginSendsEveryLayerToAViewerWhoTakesTwo() {
    assertThat(stock(view(title, new Play(EPOCH, 0, 20 * SECOND, 2))).originByteRatio())
        .isEqualTo(2);
  }

  @Test
  void aLayeredSourceSendsOnlyWhatIsMissing() {
    PlannedViewing thin = view(title, new Play(EPOCH, 0, 20 * SECOND, 2));

    SimulationResult first = Simulation.run(workload(true, thin), Policy.DEFAULT);
    SimulationResult both =
        Simulation.run(workload(true, thin, view(title, play(100, 0, 20))), Policy.DEFAULT);

    assertThat(first.originBytes()).isEqualTo(10 * RATE);
    assertThat(both.originBytes()).isEqualTo(20 * RATE);
    assertThat(both.deliveredBytes()).isEqualTo(30 * RATE);
  }

  /**
   * A viewer of one layer, and 6 s later one of three, who finds what was fetched for the first.
   */
  @ParameterizedTest
  @CsvSource({"method1, 20, 1", "method2, 15, 2", "method3, 15, 2"})
  void theMethodDecidesHowMuchALayeredSourceSendsAhead(String method, int seconds, int fills) {
    PlannedViewing[] viewings = {
      view(title, new Play(EPOCH, 0, 20 * SECOND, 1)),
      view(title, new Play(EPOCH + 6 * SECOND, 0, 20 * SECOND, 3))
    };
    Policy policy = Policy.DEFAULT.with(Map.of("retrieval", method));

    SimulationResult layered = Simulation.run(workload(true, viewings), policy);

    assertThat(layered.originBytes()).isEqualTo(seconds * RATE);
    assertThat(layered.fills()).isEqualTo(fills);
    assertThat(Simulation.run(workload(false, viewings), policy)).isEqualTo(stock(viewings));
  }

  /** A viewer has taken three layers of the first block, and goes on with one. */
  @ParameterizedTest
  @CsvSource({"method1, 12", "method2, 9", "method3, 4"})
  void method2FetchesWhatAViewerHasOnceTaken(String method, int seconds) {
    PlannedViewing narrowing =
        view(
            title,
            new Play(EPOCH, 0, SECOND, 3),
            new Play(EPOCH + SECOND, 10 * SECOND, 20 * SECOND, 1));

    SimulationResult outcome =
        Simulation.run(workload(true, narrowing), Policy.DEFAULT.with(Map.of("retrieval", method)));

    assertThat(outcome.originBytes()).isEqualTo(seconds * RATE);
  }

  @Test
  void aLayeredSourceNeedsNoLeadIn() {
    Workload workload = workload(true, view(title, play(0, 0, 5)), view(title, play(100, 0, 20)));

    assertThat(Simulation.run(workload, Policy.DEFAULT).originBytes()).isEqualTo(20 * RATE);
  }

  @Test
  void whatCannotBeStoredServesATrailingViewerFromMemory() {
    SimulatedTitle heavy = title("heavy", 1_000_000);
    Workload workload =
        workload(
            false,
            view(heavy, play(0, 0, 20)),
            view(heavy, play(5, 0, 20)),
            view(heavy, play(200, 0, 20)));

    SimulationResult outcome = Simulation.run(workload, ONE_TITLE);

    assertThat(outcome.writtenBytes()).isZero();
    assertThat(outcome.originBytes()).isEqualTo(2 * heavy.bytes());
  }

  @Test
  void inACycleOfTwoTitlesLruAlwaysMissesAndTheClairvoyantKeepsOne() {
    SimulatedTitle other = title("b", RATE);
    Workload cycle =
        workload(
            false,
            IntStream.range(0, 6)
                .mapToObj(i -> view(i % 2 == 0 ? title : other, play(100 * i, 0, 20)))
                .toArray(PlannedViewing[]::new));

    assertThat(
            Simulation.run(cycle, ONE_TITLE.with(Map.of("replacement", "title-lru"))).originBytes())
        .isEqualTo(6 * title.bytes());
    assertThat(Simulation.clairvoyant(cycle, ONE_TITLE).originBytes()).isEqualTo(4 * title.bytes());
    assertThat(Simulation.unbounded(cycle, ONE_TITLE).originBytes()).isEqualTo(2 * title.bytes());
  }

  static List<String> policies() {
    return ReplacementPolicies.names();
  }

  @ParameterizedTest
  @MethodSource("policies")
  void restlessViewersGetEveryByteWithinTheLimitAndTheSameWayTwice(String replacement) {
    Workload workload = restless();
    double asked =
        workload.viewings().stream()
            .flatMap(viewing -> viewing.plays().stream())
            .mapToDouble(play -> (play.to() - play.from()) / 1e6 * RATE / 4 * play.layers())
            .sum();

    for (String prefetch : List.of("window", "u-sg-llf", "none")) {
      Policy policy =
          Policy.DEFAULT.with(
              Map.of("cacheBytes", 3_000_000, "replacement", replacement, "prefetch", prefetch));
      SimulationResult outcome = Simulation.run(workload, policy);

      assertThat((double) outcome.deliveredBytes()).isCloseTo(asked, within(1.0));
      assertThat(outcome.peakBytes()).isBetween(2_500_000L, 3_000_000L);
      assertThat(outcome.originBytes()).isGreaterThan(outcome.writtenBytes());
      assertThat(Simulation.run(workload, policy)).isEqualTo(outcome);
    }
  }

  /**
   * Overlapping viewings that seek, pause and change layers, on titles with several GOP lengths.
   */
  private static Workload restless() {
    Random random = new Random(1);
    List<SimulatedTitle> titles =
        LongStream.of(2000, 2400, 2002, 4000, 10_000, 2000)
            .mapToObj(
                millis ->
                    new SimulatedTitle(
                        "t" + random.nextInt(),
                        61 * SECOND,
                        millis * 1000,
                        millis * 500,
                        10_000,
                        10_000,
                        10_000,
                        10_000))
            .toList();
    List<PlannedViewing> viewings = new ArrayList<>();
    for (int i = 0; i < 80; i++) {
      List<Play> plays = new ArrayList<>();
      long at = EPOCH + i * 7L * SECOND;
      for (long from = 0; from < 60 * SECOND && plays.size() < 4; ) {
        long to = Math.min(61 * SECOND, from + 100_000 + random.nextInt(20_000_000));
        plays.add(new Play(at, from, to, 1 + random.nextInt(4)));
        at += to - from + random.nextInt(3) * 20L * SECOND;
        from = random.nextBoolean() ? to : random.nextInt(60) * SECOND;
        from = Math.abs(from - to) < SECOND ? to : from;
      }
      viewings.add(new PlannedViewing(titles.get(random.nextInt(titles.size())), plays));
    }
    return new Workload(titles, viewings, false);
  }

  private static SimulatedTitle title(String name, long rate) {
    double quarter = rate / 4.0;
    return new SimulatedTitle(
        name, 20 * SECOND, 2 * SECOND, 2 * SECOND, quarter, quarter, quarter, quarter);
  }

  private static Play play(int at, int from, int to) {
    return new Play(EPOCH + at * SECOND, from * SECOND, to * SECOND, 4);
  }

  private static PlannedViewing view(SimulatedTitle title, Play... plays) {
    return new PlannedViewing(title, List.of(plays));
  }

  private static Workload workload(boolean layered, PlannedViewing... viewings) {
    return new Workload(
        Arrays.stream(viewings).map(PlannedViewing::title).distinct().toList(),
        List.of(viewings),
        layered);
  }

  private static SimulationResult stock(PlannedViewing... viewings) {
    return Simulation.run(workload(false, viewings), Policy.DEFAULT);
  }
}
