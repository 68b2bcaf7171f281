package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lamina.node.planner.Scene.fill;
import static org.lamina.node.planner.Scene.mark;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.OriginLoad;
import org.lamina.node.settings.Schedule;

/** Which fills and downloads get a link, and what is measured of it. A title takes 400 kbit/s. */
class SchedulingTest {
  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;
  private final Traffic traffic = planner.traffic();

  @Test
  void aPreloadRunsBesideAMissThatLeavesItRoomAndYieldsAtOnceToOneThatDoesNot() throws Refusal {
    scene.budget = 900_000L;
    miss("a");
    Title later = scene.head("later", 2);
    long preload = preload(later);
    scene.pass(1);
    assertThat(planner.effects().stops()).isEmpty();

    scene.seek(scene.viewing(scene.head("b", 2)), 20);
    assertThat(planner.effects().stops()).containsExactly(preload);
    planner.fills().ended(preload, Scene.DONE);
    assertThat(scene.cause(later))
        .isEqualTo("it needs 400 kbit/s, and the link to o has 100 kbit/s of 900 kbit/s to spare");
  }

  @Test
  void aPrefetchDisplacesAPreloadAndAMissAPrefetch() throws Refusal {
    scene.budget = 900_000L;
    long first = preload(scene.head("x", 2));
    long second = preload(scene.head("y", 2));
    Title gaps = scene.title("a", 0, 1, 3);
    scene.set("prefetchBlocks", 5);
    scene.seek(scene.viewing(gaps), 0);
    Effects effects = planner.effects();
    assertThat(effects.starts()).extracting(FillOrder::from).containsExactly(mark(2), mark(4));
    assertThat(effects.stops()).containsExactly(second, first);

    scene.seek(scene.viewing(scene.head("b", 2)), 20);
    assertThat(planner.effects().stops()).containsExactly(effects.starts().get(1).id());
  }

  @Test
  void aFreedSessionGoesToTheEarliestDeadlineAndNotToAPreload() throws Refusal {
    scene.maxSessions = 1;
    long running = preload(scene.head("x", 2));
    scene.preload(scene.head("y", 2));
    scene.seek(scene.viewing(scene.head("later", 3)), 0);
    scene.seek(scene.viewing(scene.head("sooner", 2)), 0);
    planner.fills().ended(running, Scene.DONE);
    assertThat(planner.effects().starts())
        .extracting(order -> order.title().name().path())
        .containsExactly("sooner");
  }

  @Test
  void ofTwoMissesThatWaitForASessionTheOneThatIsDueFirstGetsIt() throws Refusal {
    scene.maxSessions = 1;
    long running = preload(scene.head("x", 2));
    UUID inTwoSeconds = scene.viewing(scene.head("a", 2));
    UUID now = scene.viewing(scene.head("b", 2));
    assertThatThrownBy(() -> scene.next(inTwoSeconds, 2)).hasMessageContaining("in use");
    assertThatThrownBy(() -> scene.seek(now, 20)).hasMessageContaining("in use");
    planner.fills().ended(running, Scene.DONE);
    assertThatThrownBy(() -> scene.next(inTwoSeconds, 2)).hasMessageContaining("in use");
    assertThat(scene.seek(now, 20)).isInstanceOf(BlockSource.Filling.class);
  }

  @ParameterizedTest
  @CsvSource({"rate=500k", "sessions=1"})
  void aScheduleStopsAndStartsBackgroundFillsOnTheHour(String limit) throws Refusal {
    scene.schedule = Schedule.parse("13:00-14:00 " + limit);
    preload(scene.head("x", 2));
    long second = preload(scene.head("y", 2));
    scene.pass(3599);
    assertThat(planner.effects().stops()).isEmpty();
    scene.pass(1);
    assertThat(planner.effects().stops()).containsExactly(second);
    planner.fills().ended(second, Scene.DONE);
    scene.pass(3599);
    assertThat(planner.effects().starts()).isEmpty();
    scene.pass(1);
    assertThat(planner.effects().starts()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1000000, 600000", "500000, 100000", "400000, 8000"})
  void aDownloadGetsWhatAMissLeavesAndNeverNothing(long budget, double web) throws Refusal {
    scene.budget = budget;
    long miss = miss("a");
    assertThat(download(30, List.of(miss), 400_000)).isCloseTo(web, withinPercentage(4));
    assertThat(planner.effects().stops()).isEmpty();
  }

  @Test
  void aDownloadMakesUpForVideoThatIsDenserThanItsAverage() throws Refusal {
    scene.budget = 1_000_000L;
    assertThat(download(60, List.of(miss("a")), 700_000) + 700_000)
        .isCloseTo(1e6, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"10, false", "25, true"})
  void aDownloadThatWaitsTakesItsShareFromAPreload(int percent, boolean stopped) throws Refusal {
    scene.budget = 500_000L;
    scene.set("webLinkPercent", percent);
    long preload = preload(scene.head("x", 2));
    download(3, List.of(preload), 400_000);
    assertThat(planner.effects().stops().contains(preload)).isEqualTo(stopped);
  }

  @Test
  void aPreloadThatOverdrawsTheBudgetPausesUntilThatIsMadeUp() throws Refusal {
    scene.budget = 500_000L;
    long preload = preload(scene.head("x", 2));
    traffic.fillMeasured(preload, new FillTraffic(4 * 500_000 / 8, 200, 0, 0));
    scene.pass(1);
    assertThat(planner.effects().stops()).containsExactly(preload);
    planner.fills().ended(preload, Scene.DONE);
    scene.pass(2);
    assertThat(planner.effects().starts()).isEmpty();
    scene.pass(1);
    assertThat(planner.effects().starts()).hasSize(1);
  }

  @Test
  void theMonitorShowsRateRoundTripAndLossAndForgetsAMovedOrigin() throws Refusal {
    long fill = miss("a");
    traffic.fillMeasured(fill, new FillTraffic(250_000, 190, 10, 125_000));
    assertThat(traffic.load("o"))
        .isEqualTo(new OriginLoad("o", 400_000L, 125.0, 0.05, null, null, 1, 100));
    scene.pass(30);
    assertThat(traffic.load("o"))
        .isEqualTo(new OriginLoad("o", 0L, 125.0, null, null, null, 1, 100));
    scene.lookups.originMoved("o");
    assertThat(traffic.load("o").roundTripMillis()).isNull();
  }

  @Test
  void fillsThatFallBehindShowWhatTheLinkCarriesAndKeepNewcomersOffIt() throws Refusal {
    scene.crawl(miss("a"), 4);
    assertThat(traffic.load("o").capacityBitsPerSecond()).isEqualTo(200_000);
    assertThatThrownBy(() -> miss("b")).hasMessageContaining("can carry about 180 kbit/s");
    scene.pass(30);
    assertThat(traffic.load("o").capacityBitsPerSecond()).isNull();
    miss("c");
  }

  @Test
  void neitherAFillInRealTimeNorAnOutageSaysAnythingOfCapacity() throws Refusal {
    long fill = miss("a");
    scene.crawl(fill, 2);
    scene.pass(6);
    traffic.fillMeasured(fill, new FillTraffic(1000, 1, 0, 0));
    planner.fills().reached(fill, mark(15));
    assertThat(traffic.load("o").capacityBitsPerSecond()).isNull();
  }

  @Test
  void videoLeavesWebObjectsTheirShareOfTheDiskAndNoMore() throws Refusal {
    Title title = scene.full("a");
    scene.shrinkTo(30);
    planner.storage().webBytesOnDisk(Scene.BLOCK_BYTES);
    scene.pass(1);
    assertThat(scene.whole(title)).hasSize(29);
    planner.storage().webBytesOnDisk(20 * Scene.BLOCK_BYTES);
    scene.pass(1);
    assertThat(scene.whole(title)).hasSize(27);
  }

  /** Downloads on the twin origin beside fills of a rate, and returns the download's rate. */
  private double download(int seconds, List<Long> fills, long videoRate) {
    long bytes = 0;
    for (int step = 1; step <= 50 * seconds; step++) {
      scene.now = scene.now.plusMillis(20);
      bytes += traffic.takeWebBytes("twin", 65_536);
      if (step % 25 == 0) {
        fills.forEach(
            fill -> traffic.fillMeasured(fill, new FillTraffic(videoRate / 16, 20, 0, 0)));
        scene.pass(0);
      }
    }
    return 8.0 * bytes / seconds;
  }

  private long miss(String path) throws Refusal {
    long fill = fill(scene.seek(scene.viewing(scene.head(path, 2)), 20));
    planner.effects();
    return fill;
  }

  private long preload(Title title) {
    scene.preload(title);
    return planner.effects().starts().get(0).id();
  }
}
