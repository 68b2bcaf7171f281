package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Tells a process from a later one with the same pid.
 *
 * @param started the boot's id and the clock tick of the start, which no change of the clock moves
 */
record ProcessIdentity(long pid, String started) {
  /** Counted from the field after the command's name in proc_pid_stat(5). */
  private static final int STATE = 0;

  private static final int THREADS = 17;
  private static final int START_TIME = 19;

  /** Empty if no such process runs. One that only waits to be reaped does not. */
  static Optional<ProcessIdentity> of(long pid) {
    try {
      String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), ISO_8859_1);
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      if (fields[STATE].equals("Z") && fields[THREADS].equals("1")) {
        return Optional.empty();
      }
      String boot = Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
      return Optional.of(new ProcessIdentity(pid, boot + "/" + fields[START_TIME]));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  boolean isRunning() {
    return of(pid).equals(Optional.of(this));
  }
}
