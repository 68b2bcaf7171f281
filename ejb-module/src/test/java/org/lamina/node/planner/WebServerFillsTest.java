package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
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

  private Duration pause(long fill, long bytes) {
    return scene.planner.traffic().linkUsed("o", fill, bytes).pause();
  }
}
