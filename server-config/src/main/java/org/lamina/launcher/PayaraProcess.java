package org.lamina.launcher;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Optional;

/** The Payara of a home, started by this launcher or by a killed one. */
record PayaraProcess(ChildProcess child, RunFile runFile) {

  PayaraProcess(Home home) {
    this(new ChildProcess(home, "server", "TERM"), RunFile.of(home));
  }

  void stop(PrintStream out) throws IOException, InterruptedException {
    if (child.isRunning()) {
      try {
        Optional<AdminPort> admin = runFile.deployedAt();
        if (admin.isPresent()) {
          admin.get().stopApplication();
        }
      } catch (IOException e) {
        out.println("Payara does not answer, and is stopped by a signal");
      }
    }
    child.stop();
    runFile.delete();
  }
}
