package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program that must end by itself and succeed. */
final class Command {
  record Output(String out, String errors) {}

  private Command() {}

  static Output run(List<String> command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("lamina-test", ".out");
    Path errors = Files.createTempFile("lamina-test", ".err");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      boolean ended = process.waitFor(3, TimeUnit.MINUTES);
      Output output = new Output(Files.readString(out), Files.readString(errors));
      assertThat(ended).as("%s ends by itself: %s", command, output.errors()).isTrue();
      assertThat(process.exitValue())
          .as("the exit status of %s: %s", command, output.errors())
          .isZero();
      return output;
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(errors);
    }
  }
}
