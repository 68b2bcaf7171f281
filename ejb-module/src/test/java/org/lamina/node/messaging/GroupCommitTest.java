package org.lamina.node.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
  private static final Duration FOR_EVER = Duration.ofDays(1);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<List<Integer>> written = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() {
    threads.shutdownNow();
  }

  @Test
  void anItemThatNoOtherJoinsGoesAlone() {
    var groupCommit = new GroupCommit<Integer>(4, Duration.ofMillis(1), written::add);

    assertThat(groupCommit.write(7)).isZero();
    assertThat(groupCommit.write(8)).isZero();
    assertThat(written).containsExactly(List.of(7), List.of(8));
  }

  @Test
  void fullLoadsGoAtOnceAndNoThreadReturnsBeforeItsItemIsWritten() throws Exception {
    var groupCommit = new GroupCommit<Integer>(4, FOR_EVER, written::add);
    List<Future<Boolean>> calls = new ArrayList<>();
    for (int item : IntStream.range(0, 40).toArray()) {
      calls.add(
          threads.submit(
              () -> {
                int place = groupCommit.write(item);
                return written.stream().anyMatch(load -> load.get(place) == item);
              }));
    }

    for (Future<Boolean> call : calls) {
      assertThat(call.get()).isTrue();
    }
    assertThat(written).hasSize(10).allSatisfy(load -> assertThat(load).hasSize(4));
  }

  @Test
  void aFailureReachesEveryThreadOfItsLoad() {
    var refusal = new IllegalStateException("refused");
    var groupCommit =
        new GroupCommit<Integer>(
            3,
            FOR_EVER,
            load -> {
              throw refusal;
            });

    List<Future<Integer>> calls =
        IntStream.range(0, 3)
            .mapToObj(item -> threads.submit(() -> groupCommit.write(item)))
            .toList();

    calls.forEach(call -> assertThatThrownBy(call::get).hasRootCause(refusal));
  }
}
