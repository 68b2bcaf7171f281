package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;

/** File operations that leave nothing half done, and nothing open to other users. */
final class Disk {
  private Disk() {}

  static Path privateFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(parent(folder));
      Files.createDirectory(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    return folder;
  }

  /** Replaces a file atomically and durably by one of mode 0600. */
  static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(UTF_8));
  }

  static void write(Path file, byte[] bytes) throws IOException {
    Path folder = privateFolder(parent(file));
    Path aside = Files.createTempFile(folder, ".", ".new");
    Files.write(aside, bytes, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    rename(aside, file);
  }

  static void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    try (var folder = FileChannel.open(parent(to))) {
      folder.force(true);
    }
  }

  static Path parent(Path path) {
    return path.toAbsolutePath().resolveSibling("");
  }

  static void deleteTree(Path root) throws IOException {
    if (Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
      try (var tree = Files.walk(root)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
