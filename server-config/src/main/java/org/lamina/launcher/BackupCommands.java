package org.lamina.launcher;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lamina backup} and {@code lamina restore}. No node can start while either runs. */
record BackupCommands(Map<String, String> environment, PrintStream out) {

  private static class RestoreFlags {
    @Parameters String file = "";

    Path path() throws Failure {
      if (file.isEmpty()) {
        throw new Failure("the file's name is empty");
      }
      return Path.of(file).toAbsolutePath();
    }
  }

  private static final class BackupFlags extends RestoreFlags {
    @Option(names = "--with-cache")
    boolean withCache;
  }

  void backup(List<String> arguments) throws Failure {
    BackupFlags flags = Flags.parse(new BackupFlags(), arguments, "backup [--with-cache] FILE");
    Path file = flags.path();
    Settings settings = Settings.read(environment, List.of());
    Path root = settings.home();
    if (Files.exists(root) && !Files.isReadable(root)) {
      throw new Failure("LAMINA_HOME " + root + " is closed to this user: run this as its owner");
    }
    if (!Files.exists(root.resolve("secrets/secret-key"))
        && !Files.exists(root.resolve("database"))
        && !Files.exists(root.resolve("domain/imq"))
        && !Files.exists(root.resolve("members"))) {
      throw new Failure("LAMINA_HOME " + root + " holds no node's data");
    }
    try (Home home = Home.claim(root)) {
      home.checkWhole();
      checkNothingRuns(home);
      Backup.write(home, file, flags.withCache);
      out.println("Wrote " + file + ". It holds the node's secrets: keep it private.");
    } catch (ClosedByInterruptException e) {
      throw new Failure("interrupted: no backup has been written");
    } catch (IOException e) {
      throw new Failure("cannot write the backup " + file, e);
    }
    // A service's variables are seldom set in the shell that takes its backup.
    if (settings.database() != null || !Files.exists(root.resolve("database"))) {
      out.println("Not in it: the database of LAMINA_DB_URL. Save that with pg_dump now.");
    }
    for (String variable : List.of(KeyFile.VARIABLE, "LAMINA_LIBRARY")) {
      String elsewhere = environment.getOrDefault(variable, "");
      if (!elsewhere.isEmpty()) {
        out.println("Save " + elsewhere + " (" + variable + ") yourself.");
      }
    }
  }

  void restore(List<String> arguments) throws Failure {
    Path file = Flags.parse(new RestoreFlags(), arguments, "restore FILE").path();
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new Failure(file + " is not a file that this user can read");
    }
    Path root = Settings.read(environment, List.of()).home();
    try {
      checkOwner(root);
      try (Home home = Home.claim(root)) {
        checkNothingRuns(home);
        Restore.read(home, file);
      }
      out.println("Restored " + file + " into " + root);
    } catch (ClosedByInterruptException e) {
      throw new Failure("interrupted: nothing has been restored");
    } catch (IOException e) {
      throw new Failure("cannot restore into " + root, e);
    }
  }

  /** Root would leave files that the node's own user cannot open. */
  private static void checkOwner(Path root) throws Failure, IOException {
    if (Files.exists(root)
        && !Files.getOwner(root).equals(Files.getOwner(Path.of("/proc/self/stat")))) {
      throw new Failure(
          "LAMINA_HOME %s belongs to %s: restore as that user"
              .formatted(root, Files.getOwner(root).getName()));
    }
  }

  /** The lock is free after a launcher was killed, but its children may still write. */
  private static void checkNothingRuns(Home home) throws Failure, IOException {
    if (Supervisor.hasOrphans(home)) {
      throw new Failure(
          "LAMINA_HOME %s is in use by what a killed launcher left running: start the node and stop it"
              .formatted(home.root()));
    }
  }
}
