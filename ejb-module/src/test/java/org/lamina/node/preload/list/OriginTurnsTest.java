package org.lamina.node.preload.list;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class OriginTurnsTest {
  private final List<Runnable> threads = new ArrayList<>();
  private final List<String> steps = new ArrayList<>();

  @Test
  void originsTakeTurnsOnNoMoreThreadsThanAllowed() {
    var lanes =
        new OriginTurns(
            2,
            threads::add,
            origin -> steps.add(origin) && Collections.frequency(steps, origin) < 2);
    lanes.offer(List.of("a", "b", "c"));
    lanes.offer(List.of("a", "b", "c"));
    assertThat(threads).hasSize(2);
    threads.forEach(Runnable::run);
    assertThat(steps).containsExactly("a", "b", "c", "a", "b", "c");

    lanes.offer(List.of("a"));
    assertThat(threads).hasSize(3);
  }

  @Test
  void anotherOriginIsServedWhileOneHangs() {
    OriginTurns[] lanes = new OriginTurns[1];
    lanes[0] =
        new OriginTurns(
            4,
            threads::add,
            origin -> {
              if (origin.equals("slow")) {
                lanes[0].offer(List.of("slow", "quick"));
                threads.get(1).run();
              }
              steps.add(origin);
              return false;
            });
    lanes[0].offer(List.of("slow"));
    threads.get(0).run();
    assertThat(steps).containsExactly("quick", "slow");
  }
}
