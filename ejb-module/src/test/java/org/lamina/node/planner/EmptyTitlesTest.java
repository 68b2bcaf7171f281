package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.node.planner.edition.EmptyTitles;

/** Titles with nothing to remember. */
class EmptyTitlesTest {
  private final Scene scene = new Scene();

  @Test
  void aFloodOfAddressesStaysWithinTheBoundAndThenExpires() throws Refusal {
    Title cached = scene.head("cached", 1);
    Title pinned = scene.title("pinned");
    scene.titles.pin(scene.cached(pinned).id(), true);
    Title watched = scene.title("watched");
    scene.viewing(watched);

    for (int i = 0; i < 90_000; i++) {
      scene.title("clip?n=" + i);
    }
    assertThat(scene.planner.index().titles(null)).hasSize(EmptyTitles.MAX_DESCRIBED + 3);

    scene.pass(EmptyTitles.DESCRIBED_MEMORY.toSeconds() + 1);
    assertThat(scene.planner.index().titles(null))
        .containsExactly(scene.cached(cached), scene.cached(pinned), scene.cached(watched));
    assertThat(scene.planner.effects().changes())
        .as("the rows to delete")
        .hasSize(EmptyTitles.MAX_DESCRIBED);
  }

  @Test
  void soDoesAFloodOfViewingsThatStoreNothing() throws Refusal {
    for (int i = 0; i < EmptyTitles.MAX_WATCHED + 500; i++) {
      scene.planner.viewings().ended(scene.viewing(scene.title("clip?n=" + i)));
    }

    assertThat(scene.planner.index().titles(null)).hasSize(EmptyTitles.MAX_WATCHED);
  }

  @Test
  void aPlayerCanStillStartATitleThatHasExpiredSinceItWasDescribed() throws Refusal {
    Title title = scene.title("a");
    scene.pass(3600);
    assertThat(scene.cached(title)).isNull();

    long fill = Scene.fill(scene.seek(scene.viewing(title), 0));

    assertThat(scene.deliver(fill, Scene.block(title, 0))).hasSize(4);
  }

  @Test
  void unlessItsOriginHasMoved() throws Refusal {
    Title title = scene.title("a");
    scene.pass(3600);
    scene.lookups.originMoved("o");

    assertThatThrownBy(() -> scene.viewing(title)).hasMessageContaining("changed");
  }
}
