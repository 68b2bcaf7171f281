package org.lamina.e2e.video;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;

/** Cases that take real time. All start at once, and each is reported as a test of its own. */
final class Stories {
  private final List<DynamicTest> tests = new ArrayList<>();

  Stories add(String name, Case story) {
    var task =
        new FutureTask<>(
            () -> {
              story.run();
              return name;
            });
    new Thread(task, name).start();
    tests.add(
        DynamicTest.dynamicTest(
            name,
            () -> {
              try {
                task.get(5, TimeUnit.MINUTES);
              } catch (ExecutionException failure) {
                if (failure.getCause() instanceof TestAbortedException skipped) {
                  throw skipped;
                }
                throw new AssertionError(name + ": " + failure.getCause(), failure.getCause());
              }
            }));
    return this;
  }

  List<DynamicTest> tests() {
    return tests;
  }
}
