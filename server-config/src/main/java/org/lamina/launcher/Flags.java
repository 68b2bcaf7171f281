package org.lamina.launcher;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads a command's arguments into an object with picocli's annotations. */
final class Flags {
  private Flags() {}

  /** picocli's own messages are not passed on, since they may quote a URL with its password. */
  static <T> T parse(T flags, List<String> arguments, String usage) throws Failure {
    try {
      new CommandLine(flags)
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(arguments.toArray(String[]::new));
      return flags;
    } catch (UnmatchedArgumentException unknown) {
      String shown = unknown.getUnmatched().get(0).replaceFirst("(?s)//.*", "//...");
      throw new Failure("usage: lamina " + usage + "; unknown argument '" + shown + "'");
    } catch (ParameterException malformed) {
      throw new Failure("usage: lamina " + usage);
    }
  }
}
