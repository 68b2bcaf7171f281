package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;

/** A seek has landed on a key frame at 21 s, and its slot has an earlier one at 20 s. */
class ShortBlocksTest {
  private static final Landmark LANDED = new Landmark(MediaTime.ofSeconds(21), 77);

  private final Scene scene = new Scene();
  private Title title;
  private long fill;

  @BeforeEach
  void seek() throws Refusal {
    title = scene.title("a", 0);
    fill = Scene.fill(scene.seek(scene.viewing(title), 25));
    scene.planner.fills().reached(fill, LANDED);
    scene.planner.effects();
  }

  @Test
  void theBlockOfASeekIsNotFetchedAgainOnceItIsOffered() {
    assertThat(scene.deliver(fill, from(LANDED))).hasSize(4);
    assertThat(scene.planner.effects().starts()).isEmpty();
  }

  @Test
  void theWholeBlockTakesTheShortOnesPlaceAndTheTitleStays() {
    scene.deliver(fill, from(LANDED));
    scene.deliver(fill, Scene.block(title, 9));
    assertThat(scene.cached(title).timeline().block(10).isOutgrown()).isTrue();
    assertThat(scene.deliver(fill, from(Scene.mark(10)))).hasSize(4);
    assertThat(scene.cached(title).timeline().block(10).block().start()).isEqualTo(Scene.mark(10));
    assertThat(scene.whole(title)).containsExactly(0, 9, 10);
  }

  @Test
  void aBlockThatIsKnownToBeShortIsNotStored() {
    scene.deliver(fill, Scene.block(title, 9));
    assertThat(scene.deliver(fill, from(LANDED))).isEmpty();
    assertThat(scene.whole(title)).containsExactly(0, 9);
  }

  private Block from(Landmark start) {
    Block usual = Scene.block(title, 10);
    return new Block(usual.id(), start, Scene.mark(20), false, usual.layerBytes());
  }
}
