package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.node.planner.snapshot.Standing;

class PopularityTest {
  private final Scene scene = new Scene();

  @Test
  void aWeightedHitIsTheShareOfTheTitleThatEachLayerWasPlayed() throws Refusal {
    Title title = scene.full("a");
    scene.watch(title, 1, 0, 60, 4);
    scene.watch(title, 2, 0, 15, 2);
    assertThat(scene.popularity(title)).containsExactly(1.5, 1.5, 1.0, 1.0);
  }

  @Test
  void aPauseAndASkipCountNothingAndAReplayCountsUpToOneHit() throws Refusal {
    Title title = scene.full("a");
    UUID viewing = scene.viewing(title);
    scene.play(viewing, 0, 6, 4);
    scene.pass(600);
    scene.play(viewing, 54, 60, 4);
    assertThat(scene.popularity(title)).containsOnly(0.2);
    scene.play(viewing, 0, 6, 4);
    assertThat(scene.popularity(title)).containsOnly(0.3);
    scene.play(viewing, 0, 60, 4);
    assertThat(scene.popularity(title)).containsOnly(1.0);
    scene.set("popularity", "layer-weighted");
    assertThat(scene.popularity(title).get(3)).isEqualTo(1.3);
  }

  @Test
  void wangsMeasureAddsTheWeightedLayersAbove() throws Refusal {
    Title title = scene.full("a");
    scene.set("popularity", "layer-weighted");
    scene.set("layerWeights", "4, 3, 2, 1");
    scene.watch(title, 1, 0, 60, 4);
    scene.watch(title, 1, 0, 30, 1);
    assertThat(scene.popularity(title)).containsExactly(12.0, 6.0, 3.0, 1.0);
  }

  @Test
  void playLeavesTheWindowWhenItIsOlderThanThat() throws Refusal {
    scene.set("popularityWindowSeconds", 2400);
    Title title = scene.full("a");
    scene.watch(title, 2, 0, 60, 4);
    scene.pass(1200);
    scene.watch(title, 1, 0, 60, 4);
    scene.pass(1100);
    assertThat(scene.popularity(title)).containsOnly(3.0);
    scene.pass(300);
    assertThat(scene.popularity(title)).containsOnly(1.0);
    scene.pass(1200);
    assertThat(scene.popularity(title)).containsOnly(0.0);
  }

  @Test
  void theLayersThatAViewingHasPlayedAreLockedUntilItEnds() throws Refusal {
    Title title = scene.full("a");
    UUID viewing = scene.viewing(title);
    scene.play(viewing, 0, 2, 3);
    scene.play(viewing, 2, 4, 1);
    assertThat(scene.titles.popularity(scene.cached(title)))
        .extracting(Standing.Layer::locked)
        .containsExactly(true, true, true, false);
    scene.planner.viewings().ended(viewing);
    assertThat(scene.titles.popularity(scene.cached(title))).noneMatch(Standing.Layer::locked);
  }

  @Test
  void savedMemoryRestoresTheFiguresTheirExpiryAndThePolicysChoice() throws Exception {
    Title title = scene.full("a");
    scene.watch(title, 20, 40, 60, 4);
    byte[] memory = memory(scene, title);

    Scene later = new Scene();
    Title same = later.full("a");
    later.titles.restoreStanding(later.cached(same), memory);
    assertThat(later.popularity(same)).isEqualTo(scene.popularity(title));
    later.shrinkTo(10);
    assertThat(later.map(same)).isEqualTo("0".repeat(20) + "4".repeat(10));
    later.pass(700_000);
    assertThat(later.popularity(same)).containsOnly(0.0);
  }

  /** Stored by users, so every later release must read these bytes. */
  @Test
  void readsVersionOneOfTheMemory() throws Exception {
    String version1 =
        "01"
            + "41dc36f6b0000000" // last used
            + "0001"
            + "3ff0000000000000" // aged counts
            + "4000000000000000"
            + "0001"
            + "4000000000000000"
            + "0001"
            + "3fe0000000000000" // viewings, plays, takers
            + "0001"
            + "0000000070dbdb00" // one bucket, and its end
            + "0002"
            + "3ff8000000000000"
            + "3fe0000000000000" // hits
            + "0002"
            + "4000000000000000"
            + "3ff0000000000000"; // requested
    Title title = scene.full("a");
    scene.titles.restoreStanding(scene.cached(title), HexFormat.of().parseHex(version1));
    assertThat(scene.popularity(title)).containsExactly(1.5, 0.5, 0.0, 0.0);
    scene.set("popularity", "layer-weighted");
    assertThat(scene.popularity(title)).containsExactly(3.0, 1.0, 0.0, 0.0);
  }

  private static byte[] memory(Scene scene, Title title) {
    ByteBuffer memory = scene.titles.standing(scene.cached(title)).memory();
    byte[] bytes = new byte[memory.remaining()];
    memory.get(bytes);
    return bytes;
  }
}
