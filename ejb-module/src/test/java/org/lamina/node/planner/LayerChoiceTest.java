package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.node.planner.Scene.block;
import static org.lamina.node.planner.Scene.fill;
import static org.lamina.node.planner.Scene.mark;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;

/** How many layers are served and fetched. They take 160, 120, 80 and 40 kbit/s. */
class LayerChoiceTest {
  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;

  @ParameterizedTest
  @CsvSource({
    // budget, beta, layers cached, layers ordered
    "400000, 0.5, 2, 4",
    "370000, 0.5, 2, 0",
    "370000, 0.5, 1, 3",
    "370000, 1, 2, 3",
    "300000, 1, 2, 0"
  })
  void aLayeredSourceIsAskedForWhatBetaAndTheBudgetAllow(
      long budget, double beta, int cached, int ordered) throws Refusal {
    scene.layered = true;
    scene.budget = budget;
    scene.set("beta", beta);
    BlockSource supply = scene.seek(scene.viewing(scene.thin("a", cached)), 0);
    assertThat(supply)
        .isInstanceOf(ordered == 0 ? BlockSource.Stored.class : BlockSource.Filling.class);
    assertThat(planner.effects().starts())
        .extracting(FillOrder::layers)
        .isEqualTo(ordered == 0 ? List.of() : List.of(ordered));
  }

  @Test
  void aLayeredSourceAdmitsWhoeverCanGetLayerZero() throws Refusal {
    scene.layered = true;
    scene.budget = 600_000L;
    UUID second = scene.viewing(scene.head("b", 2));
    scene.seek(scene.viewing(scene.head("a", 2)), 20);
    BlockSource thin = scene.seek(second, 20);
    assertThat(scene.next(second, 11)).isEqualTo(thin);
    assertThat(planner.effects().starts()).extracting(FillOrder::layers).containsExactly(4, 1);
    assertThatThrownBy(() -> scene.seek(scene.viewing(scene.head("c", 2)), 20))
        .hasMessageContaining("this title needs 160 kbit/s");
  }

  @ParameterizedTest
  @CsvSource({"method1, 10", "method2, 3", "method3, 1"})
  void theMethodDecidesWhatIsPrefetchedToo(String method, int layers) throws Refusal {
    scene.layered = true;
    scene.set("retrieval", method);
    Title title = scene.head("a", 10);
    scene.next(scene.viewing(title), 0, 3);
    scene.next(scene.viewing(title), 8, 1);
    assertThat(planner.effects().starts()).extracting(FillOrder::layers).containsExactly(layers);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "0.5, true"})
  void betaDecidesBetweenAThinBlockAndWaitingForASlowStockOrigin(double beta, boolean thin)
      throws Refusal {
    scene.set("beta", beta);
    UUID viewing = scene.viewing(scene.thin("a", 2));
    scene.crawl(fill(scene.seek(viewing, 20)), 4);
    assertThat(scene.next(viewing, 14))
        .isInstanceOf(thin ? BlockSource.Stored.class : BlockSource.Filling.class);
  }

  @Test
  void aThinnedViewerOfAStockOriginHasWholeBlocksStored() throws Refusal {
    Title title = scene.title("a");
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.next(viewing, 0, 1));
    planner.fills().reached(fill, mark(0));
    for (int number = 1; number < 6; number++) {
      assertThat(fill(scene.next(viewing, number, 1 + number % 4))).isEqualTo(fill);
      assertThat(scene.deliver(fill, block(title, number - 1))).containsExactly(0, 1, 2, 3);
    }
    assertThat(planner.effects().starts()).hasSize(1);
  }

  @Test
  void aNeverThinOriginIsServedWholeOrNotAtAll() throws Refusal {
    scene.neverThin = true;
    scene.set("beta", 0.25);
    Title whole = scene.full("whole");
    assertThat(scene.next(scene.viewing(whole), 0, 1))
        .isEqualTo(new BlockSource.Stored(block(whole, 0), 4));

    UUID viewing = scene.viewing(scene.thin("a", 3));
    long fill = fill(scene.next(viewing, 1, 2));
    scene.pass(5);
    planner.fills().ended(fill, new FillOutcome(FillOutcome.Kind.FAILED, 0, "timed out"));
    assertThat(planner.viewings().fallback(new BlockRequest(viewing, mark(1), false, 2, null)))
        .isEmpty();
    assertThat(scene.next(viewing, 1, 2)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void onlyAShortSupplyIsWarnedOfAndNotANarrowPath() throws Refusal {
    List<String> warnings = new ArrayList<>();
    Logger log = Logger.getLogger("org.lamina.node.planner.viewing.Shortfall");
    log.setFilter(line -> !warnings.add(line.getMessage()));
    try {
      UUID viewing = scene.viewing(scene.thin("a", 2));
      scene.next(viewing, 0, 2);
      scene.next(viewing, 1, 4);
      planner.viewings().fallback(new BlockRequest(viewing, mark(1), false, 4, null));
      planner.viewings().played(viewing, new PlayedPart(mark(0).time(), mark(1).time(), 1));
      assertThat(warnings).noneMatch(line -> line.contains(viewing.toString()));
      planner.viewings().played(viewing, new PlayedPart(mark(1).time(), mark(2).time(), 2));
      assertThat(warnings)
          .anyMatch(line -> line.contains(viewing + " gets fewer pictures from 2 s"));
    } finally {
      log.setFilter(null);
    }
  }
}
