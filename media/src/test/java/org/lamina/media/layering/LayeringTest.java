package org.lamina.media.layering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.timeline.Film;
import org.lamina.media.timeline.Take;

class LayeringTest {
  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Property(seed = "6", tries = 100)
  void layersMergeBackAndNeedOnlyThoseBelow(@ForAll("films") Film film) {
    for (Take.Cut cut : Take.WHOLE.stored(film)) {
      List<Frame> frames = cut.footage().frames();
      List<List<Layering.Entry>> layers = Layering.split(film.tracks(), cut.footage());
      List<Frame> merged =
          Layering.merge(
                  LayeredBlock.of(new UUID(0, 0), film.tracks(), cut.footage()).block(), layers)
              .frames();
      assertThat(layers).hasSize(film.opaque() ? 1 : 4);
      assertThat(Film.ids(merged, 0)).isEqualTo(Film.ids(frames, 0));
      assertThat(Film.ids(merged, 1)).isEqualTo(Film.ids(frames, 1));

      Map<Integer, Integer> layerOf = new HashMap<>();
      for (int layer = 0; layer < layers.size(); layer++) {
        for (Layering.Entry entry : layers.get(layer)) {
          layerOf.put(Film.id(entry.frame()), layer);
        }
      }
      int needed = 0;
      for (Frame frame : frames) {
        int layer = layerOf.get(Film.id(frame));
        switch (frame.role()) {
          case REFERENCE -> assertThat(layer).isBetween(Math.max(1, needed), 2);
          case DISPOSABLE -> assertThat(layer).isEqualTo(3);
          default -> assertThat(layer).isZero();
        }
        needed = frame.role().startsGop() || frame.role() == FrameRole.REFERENCE ? layer : needed;
      }
    }
  }
}
