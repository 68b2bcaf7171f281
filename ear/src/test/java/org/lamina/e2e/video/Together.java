package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Video plays in real time, so the cases of one test run side by side. */
final class Together {
  interface Case<T> {
    void run(T input) throws Exception;
  }

  private Together() {}

  static <T> void forEach(List<T> inputs, Case<T> test) throws InterruptedException {
    ExecutorService threads = Executors.newCachedThreadPool();
    List<AssertionError> failures = new CopyOnWriteArrayList<>();
    for (T input : inputs) {
      threads.execute(
          () -> {
            try {
              test.run(input);
            } catch (Exception | AssertionError failure) {
              failures.add(new AssertionError(input + ": " + failure, failure));
            }
          });
    }
    threads.shutdown();
    assertThat(threads.awaitTermination(5, TimeUnit.MINUTES)).as("all cases end").isTrue();
    if (!failures.isEmpty()) {
      failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
      throw failures.get(0);
    }
  }
}
