package org.lamina.adapter.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class AsyncTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Test
  void anErrorFailsItsRequestAndCostsNoWorker() {
    try (var workers = new Workers(1, task -> new Thread(task).start())) {
      var failing =
          Async.on(
              workers,
              () -> {
                throw new NoClassDefFoundError("a bean's class");
              });
      workers.execute(
          () -> {
            throw new StackOverflowError();
          });

      assertThat(failing)
          .failsWithin(PATIENCE)
          .withThrowableThat()
          .withCauseInstanceOf(NoClassDefFoundError.class);
      assertThat(Async.on(workers, () -> "answered"))
          .succeedsWithin(PATIENCE)
          .isEqualTo("answered");
    }
  }
}
