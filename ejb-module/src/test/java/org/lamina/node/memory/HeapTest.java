package org.lamina.node.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;

class HeapTest {
  @Test
  void aTrimCollectsAndLeavesAHeapThatDoesNotShrinkByItself() {
    assertThat(Heap.neverShrinksItself()).as("a JVM with the usual options").isFalse();
    var garbage = new WeakReference<>(new byte[1000]);

    Heap.trim();

    assertThat(garbage.get()).isNull();
    assertThat(Heap.neverShrinksItself()).isTrue();
  }
}
