package org.lamina.adapter.delivery.rtsp.thinning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DropOrderTest {
  @Test
  void fifteenPicturesGoAsInTaniguchisTree() {
    assertThat(Arrays.stream(DropOrder.of(15)).map(place -> place + 1))
        .containsExactly(8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  }

  @Property(seed = "1")
  void anyNumberGoOnceEachAndEvenly(@ForAll @IntRange(max = 300) int count) {
    int[] order = DropOrder.of(count);
    assertThat(order).containsExactlyInAnyOrder(IntStream.range(0, count).toArray());
    TreeSet<Integer> gone = new TreeSet<>(List.of(-1, count));
    for (int place : order) {
      gone.add(place);
      int longest =
          gone.headSet(count).stream().mapToInt(at -> gone.higher(at) - at).max().orElseThrow();
      assertThat(longest).isLessThanOrEqualTo(2 * (count + 1) / (gone.size() - 1) + 1);
    }
  }
}
