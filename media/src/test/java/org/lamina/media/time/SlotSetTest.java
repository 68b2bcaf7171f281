package org.lamina.media.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SlotSetTest {
  private static final int SLOTS = 40;

  @Property(tries = 200, seed = "1")
  void answersAsABitSetDoes(@ForAll long seed) {
    Random random = new Random(seed);
    SlotSet set = new SlotSet();
    BitSet model = new BitSet();
    for (int step = 0; step < 20; step++) {
      int from = random.nextInt(SLOTS);
      int to = from + random.nextInt(10);
      boolean present = random.nextBoolean();
      set.set(from, to, present);
      model.set(from, to, present);

      SlotSet copy = new SlotSet();
      copy.addAll(set);
      assertThat(copy.stream().toArray()).isEqualTo(model.stream().toArray());
      assertThat(set.isEmpty()).isEqualTo(model.isEmpty());
      for (int slot = 0; slot < SLOTS + 10; slot++) {
        assertThat(
                List.of(
                    set.contains(slot),
                    set.nextPresent(slot),
                    set.nextAbsent(slot),
                    set.previousPresent(slot),
                    set.previousAbsent(slot)))
            .isEqualTo(
                List.of(
                    model.get(slot),
                    model.nextSetBit(slot),
                    model.nextClearBit(slot),
                    model.previousSetBit(slot),
                    model.previousClearBit(slot)));
      }
    }
  }

  @Test
  void holdsRunsOfAnyLength() {
    SlotSet set = new SlotSet();
    set.add(0, Integer.MAX_VALUE);
    set.remove(900_000_000);

    assertThat(set.nextAbsent(5)).isEqualTo(900_000_000);
    assertThat(set.previousPresent(Integer.MAX_VALUE)).isEqualTo(Integer.MAX_VALUE - 1);
  }
}
