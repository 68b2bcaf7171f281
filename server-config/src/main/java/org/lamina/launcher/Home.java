package org.lamina.launcher;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * LAMINA_HOME, held by one launcher. The system drops the lock however the launcher ends.
 *
 * @param lock kept here so that it is not collected
 */
record Home(Path root, FileLock lock) implements Closeable {
  /** An empty file that stands in the home while a restore writes. */
  static final String UNFINISHED_RESTORE = "restore.unfinished";

  private static final SecureRandom RANDOM = new SecureRandom();

  static Home claim(Path root) throws Failure {
    try {
      Path run = Disk.privateFolder(Disk.privateFolder(root).resolve("run"));
      var channel =
          FileChannel.open(
              run.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      FileLock lock = channel.tryLock();
      if (lock == null) {
        channel.close();
        throw new Failure(
            "LAMINA_HOME " + root + " is in use by a node, a backup or a restore: stop that first");
      }
      for (String folder : List.of("cache", "domain", "logs", "runtime", "secrets")) {
        Disk.privateFolder(root.resolve(folder));
      }
      return new Home(root.toRealPath(), lock);
    } catch (IOException e) {
      throw new Failure("LAMINA_HOME " + root + " is not writable", e);
    }
  }

  /** Refuses the part of a backup that a killed restore has left. */
  void checkWhole() throws Failure {
    if (Files.exists(resolve(UNFINISHED_RESTORE))) {
      throw new Failure(
          "LAMINA_HOME "
              + root
              + " holds a restore that did not finish: empty it and restore again");
    }
  }

  /** Gives the home up, with those of its members. */
  @Override
  public void close() throws IOException {
    lock.channel().close();
  }

  /** The folder of a group's member, laid out like a home and held by the same lock. */
  Home member(String name) throws IOException {
    Path folder = Disk.privateFolder(Disk.privateFolder(resolve("members")).resolve(name));
    for (String part : List.of("cache", "domain", "logs", "run")) {
      Disk.privateFolder(folder.resolve(part));
    }
    return new Home(folder, lock);
  }

  /** This home, and those of all members that have ever run in it. */
  List<Home> withMembers() throws IOException {
    List<Home> homes = new ArrayList<>(List.of(this));
    if (Files.isDirectory(resolve("members"))) {
      try (var folders = Files.newDirectoryStream(resolve("members"), Files::isDirectory)) {
        folders.forEach(folder -> homes.add(new Home(folder, lock)));
      }
    }
    return homes;
  }

  Path resolve(String path) {
    return root.resolve(path);
  }

  Path secretFile(String name) {
    return resolve("secrets").resolve(name);
  }

  /** A password that is made at its first use and then kept. */
  String secret(String name) throws IOException {
    Path file = secretFile(name);
    if (!Files.exists(file)) {
      Disk.write(file, newSecret() + "\n");
    }
    return Files.readString(file).strip();
  }

  static String newSecret() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
