package org.lamina.e2e.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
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
                throw new AssertionError(
                    name + ": " + failure.getCause() + where(failure.getCause()),
                    failure.getCause());
              }
            }));
    return this;
  }

  /** The build's summary shows only a failure's message. */
  private static String where(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("org.lamina."))
        .limit(8)
        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
        .collect(Collectors.joining(", ", " at ", ""));
  }

  List<DynamicTest> tests() {
    return tests;
  }
}
