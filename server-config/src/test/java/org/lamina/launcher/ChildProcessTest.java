package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChildProcessTest {
  private Home home;
  private Process process;

  @BeforeEach
  void start(@TempDir Path root) throws Exception {
    home = Home.claim(root);
    process = child().start(new ProcessBuilder("sleep", "600"), home.resolve("logs/out"));
  }

  @AfterEach
  void end() {
    process.destroyForcibly();
  }

  @Test
  void aLaterLauncherStopsIt() throws Exception {
    child().stop();

    assertThat(process.waitFor()).isEqualTo(128 + 15);
    assertThat(home.resolve("run/server.pid")).doesNotExist();
  }

  @Test
  void aStrangerWithTheSamePidIsLeftAlone() throws Exception {
    Path started = home.resolve("run/server.started");
    Files.writeString(started, Files.readString(started) + "0");

    child().stop();

    assertThat(ProcessIdentity.of(process.pid())).isPresent();
    assertThat(home.resolve("run/server.pid")).doesNotExist();
  }

  private ChildProcess child() {
    return new ChildProcess(home, "server", "TERM");
  }
}
