package org.lamina.lab.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * User and system time from /proc/PID/stat; see proc(5).
 *
 * @param ownSeconds of all the process's threads, living or not
 * @param reapedSeconds of its children that have ended
 */
record CpuTime(double ownSeconds, double reapedSeconds) {
  /** USER_HZ, which is 100 on every architecture that Java runs on. */
  private static final double TICKS_PER_SECOND = 100;

  private static final int FIRST_FIELD_AFTER_NAME = 3;
  private static final int UTIME = 14;
  private static final int CUTIME = 16;

  static CpuTime of(ProcessHandle process) throws IOException {
    return parse(Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1));
  }

  static CpuTime parse(String stat) {
    // The name may itself hold spaces and parentheses.
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return new CpuTime(userAndSystem(fields, UTIME), userAndSystem(fields, CUTIME));
  }

  /** The time of a process and of all its descendants, past and present. */
  static double familySeconds(ProcessHandle root) throws IOException {
    CpuTime time = of(root);
    double seconds = time.ownSeconds + time.reapedSeconds;
    for (ProcessHandle member : root.descendants().toList()) {
      try {
        time = of(member);
        seconds += time.ownSeconds + time.reapedSeconds;
      } catch (IOException e) {
        if (member.isAlive()) {
          throw e;
        }
      }
    }
    return seconds;
  }

  private static double userAndSystem(String[] fields, int userField) {
    int index = userField - FIRST_FIELD_AFTER_NAME;
    return (Long.parseLong(fields[index]) + Long.parseLong(fields[index + 1])) / TICKS_PER_SECOND;
  }
}
