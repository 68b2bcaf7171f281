package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Workers;
import org.lamina.media.Refusal;

class RequestBatchesTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Workers workers = new Workers(3, task -> new Thread(task).start());
  private final List<Runnable> timers = new ArrayList<>();
  private final RequestBatches batches =
      new RequestBatches(workers, (millis, task) -> timers.add(task));
  private final List<String> steps = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() {
    workers.close();
  }

  @Test
  void allArePreparedBeforeAnyIsSent() {
    var both = CompletableFuture.allOf(request("a"), request("b"));
    assertThat(steps).isEmpty();

    timers.remove(0).run();

    assertThat(both).succeedsWithin(PATIENCE);
    assertThat(steps).containsExactly("prepare a", "prepare b", "send a", "send b");
    assertThat(timers).isEmpty();
  }

  @Test
  void aFullBatchStartsAtOnceAndOnlyOnce() {
    var full =
        CompletableFuture.allOf(
            IntStream.range(0, RequestBatches.MAX_REQUESTS)
                .mapToObj(number -> request("" + number))
                .toArray(CompletableFuture[]::new));
    assertThat(full).succeedsWithin(PATIENCE);

    CompletableFuture<?> next = request("next");
    timers.forEach(Runnable::run);

    assertThat(next).succeedsWithin(PATIENCE);
    assertThat(steps).hasSize(2 * RequestBatches.MAX_REQUESTS + 2).doesNotHaveDuplicates();
  }

  @Test
  void aMissOrARefusalHoldsUpNoOther() {
    var fill = new CompletableFuture<String>();
    CompletableFuture<String> miss = batches.add(() -> fill);
    CompletableFuture<String> refused =
        batches.add(() -> failedFuture(new Refusal(Refusal.Kind.GONE, "changed")));
    CompletableFuture<String> hit = batches.add(() -> completedFuture("hit"));

    timers.remove(0).run();

    assertThat(hit).succeedsWithin(PATIENCE).isEqualTo("hit");
    assertThat(refused).failsWithin(PATIENCE).withThrowableThat().withMessageContaining("changed");
    fill.complete("late");
    assertThat(miss).succeedsWithin(PATIENCE).isEqualTo("late");
  }

  private CompletableFuture<?> request(String name) {
    return batches
        .add(() -> Async.on(workers.inOrder(), () -> steps.add("prepare " + name)))
        .thenRun(() -> steps.add("send " + name));
  }
}
