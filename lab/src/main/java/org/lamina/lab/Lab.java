package org.lamina.lab;

import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.lab.bench.BenchCommand;
import org.lamina.lab.simulate.SimulateCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code lamina-lab.jar}. */
@Command(
    name = "lamina",
    subcommands = {SimulateCommand.class, BenchCommand.class})
public final class Lab {
  /** The validator would log its version. The field keeps the logger, and so its level, alive. */
  private static final Logger VALIDATOR = Logger.getLogger("org.hibernate.validator");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Lab() {}

  public static void main(String[] args) {
    VALIDATOR.setLevel(Level.WARNING);
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Lab())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(Lab::explain);
  }

  /** A fault of the surroundings gets a message; a fault of the lab keeps its stack trace. */
  private static int explain(Exception fault, CommandLine command, ParseResult parsed)
      throws Exception {
    if (!(fault instanceof IOException)) {
      throw fault;
    }
    command
        .getErr()
        .println(
            command.getCommandName()
                + ": "
                + (fault.getClass() == IOException.class ? fault.getMessage() : fault));
    return 1;
  }
}
