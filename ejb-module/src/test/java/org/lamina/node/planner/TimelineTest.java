package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.snapshot.BlockRun;

/** A title of a minute, with the blocks from 2 s to 6 s and from 10 s to 12 s on disk. */
class TimelineTest {
  private final Scene scene = new Scene();

  @Test
  void runsCoverEverySlotThatIsAskedFor() throws Refusal {
    assertThat(timeline().runs(2, 8))
        .containsExactly(
            new BlockRun(2, 2, 4),
            new BlockRun(3, 4, 0),
            new BlockRun(5, 5, 4),
            new BlockRun(6, 7, 0));
    assertThat(scene.cached(scene.full("b")).timeline().runs(4, 3)).isEmpty();
  }

  @Test
  void aWindowCountsOnlyItsOwnPartOfEachBlock() throws Refusal {
    var window = new Window(MediaTime.ofSeconds(3), MediaTime.ofSeconds(11));

    assertThat(timeline().cachedShare(window)).isEqualTo(0.5);
  }

  private Timeline timeline() throws Refusal {
    return scene.cached(scene.title("a", 1, 2, 5)).timeline();
  }
}
