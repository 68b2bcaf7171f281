package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/** A recording of an hour ago, whose block 3 covers a hole. */
class RecentHolesTest {
  private final Scene scene = new Scene();

  @Test
  void theWaitDoublesWhileTheHoleStays() throws Refusal {
    Title title = recording("20300101T110000Z-20300101T110100Z");
    for (int wait : List.of(60, 120, 240)) {
      scene.pass(wait - 1);
      assertThat(scene.seek(scene.viewing(title), 6)).isInstanceOf(BlockSource.Stored.class);
      scene.pass(1);
      long fill = Scene.fill(scene.seek(scene.viewing(title), 6));
      assertThat(scene.deliver(fill, Scene.block(title, 3))).as("layers written again").isEmpty();
      scene.planner.storage().blockHasAHole(Scene.block(title, 3).id());
      scene.planner.fills().ended(fill, Scene.DONE);
    }
  }

  @Test
  void anOldHoleIsNotAskedFor() throws Refusal {
    Title title = recording("20291201T110000Z-20291201T110100Z");
    scene.pass(3600);
    assertThat(scene.seek(scene.viewing(title), 6)).isInstanceOf(BlockSource.Stored.class);
  }

  private Title recording(String span) throws Refusal {
    var description =
        new Description(
            "a=x-lamina-clock:clock=" + span + "\r\n" + Scene.MINUTE.media(),
            Scene.MINUTE.duration(),
            Validity.NONE);
    Title title = scene.lookups.described(new TitleName("o", "cam"), Scene.UPSTREAM, description);
    for (int number = 0; number < Scene.BLOCKS; number++) {
      for (int layer = 0; layer < 4; layer++) {
        scene.titles.restore(scene.cached(title), Scene.block(title, number), layer);
      }
    }
    scene.planner.storage().blockHasAHole(Scene.block(title, 3).id());
    return title;
  }
}
