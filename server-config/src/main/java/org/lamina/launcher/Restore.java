package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Unpacks a {@link Backup} into a home that holds no data. It writes in place, since a folder may
 * be a disk of its own, and takes back all that it wrote if it fails.
 */
final class Restore {
  private static final int PERMISSIONS = 0b111_111_111;
  private static final int ALL_FOR_OWNER = 0b111_000_000;

  private final Home home;
  private final Path file;
  private final Set<Path> links = new HashSet<>();

  /** The roots of what has been written. */
  private final List<Path> made = new ArrayList<>();

  private Restore(Home home, Path file) {
    this.home = home;
    this.file = file;
  }

  static void read(Home home, Path file) throws Failure, IOException {
    for (Path folder : HomeData.folders(home)) {
      if (holdsFiles(home.root().resolve(folder))) {
        throw new Failure(
            "LAMINA_HOME %s holds data in %s, and a restore replaces none: move it away, or name another"
                .formatted(home.root(), folder));
      }
    }
    var restore = new Restore(home, file);
    restore.verify();
    Path mark = home.resolve(Home.UNFINISHED_RESTORE);
    Disk.write(mark, "");
    try {
      restore.unpack();
    } catch (IOException | RuntimeException e) {
      for (Path root : restore.made) {
        Disk.deleteTree(root);
      }
      Files.delete(mark);
      throw e;
    }
    Files.delete(mark);
  }

  private static boolean holdsFiles(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return true;
    }
    try (var children = Files.newDirectoryStream(path)) {
      for (Path child : children) {
        if (!child.endsWith(HomeData.LOST_AND_FOUND) && holdsFiles(child)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Reads all of the archive before anything is written: its checksum comes last. */
  private void verify() throws Failure, IOException {
    String fault = " is not a backup of Lamina";
    try (InputStream raw = Channels.newInputStream(FileChannel.open(file))) {
      try (var gzip = new GZIPInputStream(raw, 1 << 16);
          var tar = new TarArchiveInputStream(gzip, UTF_8.name())) {
        TarArchiveEntry label = tar.getNextEntry();
        if (label == null || !label.getName().equals(Backup.LABEL)) {
          throw new Failure(file + fault);
        }
        fault = " is cut short or damaged, and nothing has been restored";
        if (!new String(tar.readNBytes(100), UTF_8).equals(Backup.FORMAT)) {
          throw new Failure(file + " is a backup in a format that this Lamina does not know");
        }
        for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
          if (!belongs(entry)) {
            throw new Failure(
                file + " holds " + entry.getName() + ", which is no part of a backup");
          }
        }
        gzip.transferTo(OutputStream.nullOutputStream());
      } catch (IOException | IllegalArgumentException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        throw new Failure(file + fault);
      }
    }
  }

  private boolean belongs(TarArchiveEntry entry) {
    Path name = Path.of(entry.getName());
    for (Path above = name; above != null; above = above.getParent()) {
      if (links.contains(above)) {
        return false;
      }
    }
    if (entry.isSymbolicLink()) {
      links.add(name);
      return HomeData.includes(name) && HomeData.isInLibrary(name);
    }
    return HomeData.includes(name) && !entry.isLink();
  }

  private void unpack() throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        var tar = new TarArchiveInputStream(new GZIPInputStream(raw, 1 << 16), UTF_8.name())) {
      tar.getNextEntry();
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        Path path = home.resolve(entry.getName());
        if (entry.isDirectory()) {
          makeFolder(path);
          Files.setAttribute(path, "unix:mode", (entry.getMode() & PERMISSIONS) | ALL_FOR_OWNER);
        } else {
          makeFolder(Disk.parent(path));
          makeFile(path, entry, tar);
        }
      }
    }
  }

  private void makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      makeFolder(Disk.parent(folder));
      note(folder);
      Disk.privateFolder(folder);
    }
  }

  private void makeFile(Path path, TarArchiveEntry entry, InputStream content) throws IOException {
    note(path);
    if (entry.isSymbolicLink()) {
      Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
      return;
    }
    try (var channel = FileChannel.open(path, CREATE_NEW, WRITE)) {
      Files.setAttribute(path, "unix:mode", entry.getMode() & PERMISSIONS);
      content.transferTo(Channels.newOutputStream(channel));
      Files.setLastModifiedTime(path, entry.getLastModifiedTime());
      channel.force(true);
    }
  }

  /** Entries come depth first, so only the latest root can hold the next. */
  private void note(Path path) {
    if (!Files.exists(path, NOFOLLOW_LINKS)
        && (made.isEmpty() || !path.startsWith(made.get(made.size() - 1)))) {
      made.add(path);
    }
  }
}
