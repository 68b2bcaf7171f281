package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Who runs PostgreSQL, which refuses to run as root.
 *
 * @param prefix the command that takes on the account
 * @param uid who must own the data
 */
record PostgresAccount(List<String> prefix, int uid) {
  private static final int NOBODY = 65534;

  /** In a user namespace root goes by another number, and still owns its files. */
  private static final PostgresAccount NAMESPACE = new PostgresAccount(List.of("unshare", "-U"), 0);

  /** For containers that forbid namespaces. The capability lets it pass closed parent folders. */
  private static final PostgresAccount UNPRIVILEGED =
      new PostgresAccount(
          List.of(
              "setpriv",
              "--reuid=" + NOBODY,
              "--regid=" + NOBODY,
              "--clear-groups",
              "--securebits=+no_setuid_fixup",
              "--inh-caps=+dac_override",
              "--ambient-caps=+dac_override"),
          NOBODY);

  static PostgresAccount choose(Path programs) throws Failure, IOException, InterruptedException {
    int uid = owner(Path.of("/proc/self/stat"));
    for (var account :
        uid == 0
            ? List.of(NAMESPACE, UNPRIVILEGED)
            : List.of(new PostgresAccount(List.of(), uid))) {
      if (account.canRun(programs.resolve("postgres"))) {
        return account;
      }
    }
    throw new Failure(
        "the embedded PostgreSQL in %s does not run here%s set LAMINA_DB_URL"
            .formatted(programs, uid == 0 ? " as root: use another user, or" : ":"));
  }

  ProcessBuilder command(Path program, String... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.add(program.toString());
    command.addAll(List.of(arguments));
    var builder = new ProcessBuilder(command).directory(Disk.parent(program).toFile());
    builder.environment().keySet().retainAll(List.of("PATH", "TZ"));
    return builder;
  }

  void own(Path tree) throws IOException {
    if (owner(tree) != uid) {
      try (var paths = Files.walk(tree)) {
        // The root comes last, so that an interrupted change is taken up again.
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.setAttribute(path, "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
        }
      }
    }
  }

  private boolean canRun(Path postgres) throws InterruptedException {
    try {
      return command(postgres, "--version").start().waitFor() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  private static int owner(Path path) throws IOException {
    return (Integer) Files.getAttribute(path, "unix:uid");
  }
}
