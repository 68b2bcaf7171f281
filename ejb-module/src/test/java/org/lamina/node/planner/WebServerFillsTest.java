package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.node.planner.snapshot.Effects;

/** Fills from an origin that sends single layers, at the pace that it is given. */
class WebServerFillsTest {
  private final Scene scene = new Scene();

  WebServerFillsTest() {
    scene.upstream =
        new Upstream(URI.create("http://127.0.0.1:9"), null, Upstream.Transport.TCP, Dialect.PLAIN);
    scene.layered = true;
  }

  @Test
  void aPreloadAboveTheBudgetRunsAtWhatTheLinkHasToSpare() throws Refusal {
    scene.budget = 80_000L;
    scene.preload(scene.head("a", 2));
    long fill = scene.planner.effects().starts().get(0).id();
    Instant began = scene.now;

    for (int step = 0; step < 100; step++) {
      for (Duration pause = pause(fill, 1000); !pause.isZero(); pause = pause(fill, 0)) {
        scene.now = scene.now.plus(pause);
      }
    }

    assertThat(Duration.between(began, scene.now).toMillis()).isBetween(9000L, 11_000L);
    assertThat(scene.planner.effects().stops()).isEmpty();
  }

  @Test
  void aFillThatAViewerWaitsForGoesNoSlowerThanItPlays() throws Refusal {
    scene.budget = 800_000L;
    long fill = Scene.fill(scene.seek(scene.viewing(scene.head("a", 2)), 4));
    scene.planner.traffic().linkUsed("o", null, 1_000_000);

    assertThat(pause(fill, 5000)).isBetween(Duration.ofMillis(99), Duration.ofMillis(101));
    assertThat(pause(fill, 0)).isZero();
  }

  @Test
  void aFillStopsOnceItsViewerTakesFewerLayers() throws Refusal {
    Title title = scene.title("a");
    UUID viewing = scene.viewing(title);
    long fill = Scene.fill(scene.seek(viewing, 0));
    scene.planner.fills().reached(fill, Scene.mark(0));
    scene.deliver(fill, Scene.block(title, 0));
    assertThat(scene.planner.effects().stops()).isEmpty();

    scene.next(viewing, 1, 2);
    scene.deliver(fill, Scene.block(title, 1));
    scene.next(viewing, 2, 2);

    Effects effects = scene.planner.effects();
    assertThat(effects.stops()).containsExactly(fill);
    assertThat(effects.starts()).extracting(FillOrder::layers).containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "50000, false"})
  void theDefaultPolicyThinsBlocksOnlyWhereLayersAreCheapToFetchApart(
      double splitting, boolean thinned) throws Refusal {
    Title title = scene.full("a");
    scene.cached(title).averages().observeSplitting(splitting);
    scene.watch(title, 16, 0, 60, 4);
    scene.watch(title, 4, 0, 60, 2);

    scene.shrinkTo(24);

    assertThat(scene.map(title).matches(".*[123].*")).as(scene.map(title)).isEqualTo(thinned);
  }

  @Test
  void descriptionsShareALinkThatIsInDebt() {
    scene.budget = 800_000L;
    scene.planner.traffic().linkUsed("o", null, 1_000_000);

    assertThat(scene.planner.traffic().linkUsed("o", null, 5000).pause())
        .isGreaterThanOrEqualTo(Duration.ofMillis(400));
  }

  @ParameterizedTest
  @CsvSource({
    "window, 4444444400",
    "mocha, 4441100000 4442200000 4443300000 4444400000",
    "w-llf, 4441100000 4442200000 4443300000 4444400000",
    "u-llf, 4441111111 4442222222 4443333333 4444444444",
    "u-ll-sgf, 4441111111 4442222222 4443333333 4444444444",
    "u-sg-llf, 4441111111 4442222222 4443333333 4444444444",
    "tu-sg-llf, 4441111111 4442222222 4443333333 4444444444"
  })
  void theOrdersOfMochaAndZinkFetchOneLayerAtATime(String prefetch, String afterEachFill)
      throws Refusal {
    scene.set("prefetch", prefetch);
    Title title = scene.head("a", 3);
    scene.seek(scene.viewing(title), 2);

    assertThat(String.join(" ", runFills(title))).isEqualTo(afterEachFill);
  }

  @Test
  void underThoseAMissTakesAllLayersOnlyAsFarAsTheLookAhead() throws Refusal {
    scene.set("prefetch", "u-llf");
    Title title = scene.title("a");
    scene.seek(scene.viewing(title), 0);

    assertThat(runFills(title))
        .containsExactly("4440000000", "4441111111", "4442222222", "4443333333", "4444444444");
  }

  @ParameterizedTest
  @CsvSource({"method1, 4444444444", "method2, 4444444443", "method3, 4444444441"})
  void taniguchisMethodsDecideTheLayersThatAFillKeepsTo(String method, String kept) throws Refusal {
    scene.set("retrieval", method);
    Title title = scene.head("a", 9);
    scene.next(scene.viewing(title), 0, 3);
    scene.next(scene.viewing(title), 7, 1);

    assertThat(runFills(title)).containsExactly(kept);
  }

  @Test
  void aLayerThatMochaHasEvictedIsFetchedBackAsFarAsViewersTakeIt() throws Refusal {
    scene.set("replacement", "rejaie");
    Title title = scene.full("a");
    scene.watch(title, 3, 0, 60, 2);
    scene.shrinkTo(0.7 * Scene.BLOCKS);
    assertThat(scene.map(title)).isEqualTo("2".repeat(Scene.BLOCKS));
    scene.shrinkTo(100);

    scene.next(scene.viewing(title), 0, 3);

    assertThat(runFills(title)).containsExactly("3333333222");
  }

  /**
   * Runs the fills that are ordered, in turn, and gives the first ten blocks' layers after each.
   */
  private List<String> runFills(Title title) {
    List<String> maps = new ArrayList<>();
    var orders = new ArrayDeque<>(scene.planner.effects().starts());
    while (!orders.isEmpty()) {
      FillOrder order = orders.remove();
      int block = order.from().time().slot();
      scene.planner.fills().reached(order.id(), Scene.mark(block));
      for (boolean stopped = false; !stopped && block < Scene.BLOCKS; block++) {
        scene.deliver(order.id(), Scene.block(title, block));
        Effects effects = scene.planner.effects();
        orders.addAll(effects.starts());
        stopped = effects.stops().contains(order.id());
      }
      scene.planner.fills().ended(order.id(), Scene.DONE);
      orders.addAll(scene.planner.effects().starts());
      maps.add(scene.map(title).substring(0, 10));
      assertThat(maps).hasSizeLessThan(20);
    }
    return maps;
  }

  private Duration pause(long fill, long bytes) {
    return scene.planner.traffic().linkUsed("o", fill, bytes).pause();
  }
}
