package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Writes a stopped node's data as a tar.gz whose first entry tells it from other archives. */
record Backup(Home home, TarArchiveOutputStream tar) {
  static final String LABEL = "lamina-backup";
  static final String FORMAT = "format=1\n";

  /**
   * Left out, because it names a process of this machine, and could keep PostgreSQL from starting
   * on another.
   */
  private static final Path POSTMASTER = Path.of("database/postmaster.pid");

  private static final class Gzip extends GZIPOutputStream {
    Gzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
    }

    void compress(boolean on) {
      def.setLevel(on ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION);
    }
  }

  /** The file appears whole or not at all, with mode 0600. */
  static void write(Home home, Path file, boolean withCache) throws Failure, IOException {
    if (Files.exists(file, NOFOLLOW_LINKS)) {
      throw new Failure(file + " exists already, and a backup replaces no file");
    }
    Path place = Disk.parent(file).toRealPath();
    if (!Files.isWritable(place)) {
      throw new Failure("cannot write " + file + ": no permission for " + place);
    }
    List<Path> folders = HomeData.folders(home);
    for (Path folder : folders) {
      if (place.startsWith(home.root().resolve(folder).toRealPath())) {
        throw new Failure(
            file + " would lie in the node's own " + folder + ": choose another place");
      }
    }
    Path aside = Files.createTempFile(place, ".lamina-backup-", ".new");
    try {
      pack(
          home,
          folders.stream().filter(folder -> withCache || !HomeData.isCache(folder)).toList(),
          aside);
      Disk.rename(aside, file);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  private static void pack(Home home, List<Path> folders, Path file) throws IOException {
    try (var channel = FileChannel.open(file, StandardOpenOption.WRITE);
        var gzip = new Gzip(Channels.newOutputStream(channel));
        var tar = new TarArchiveOutputStream(gzip, UTF_8.name())) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
      tar.setAddPaxHeadersForNonAsciiNames(true);
      var backup = new Backup(home, tar);
      backup.label();
      for (Path folder : folders) {
        // Video does not shrink.
        gzip.compress(!HomeData.isCache(folder) && !folder.startsWith(HomeData.LIBRARY));
        backup.add(folder);
      }
      tar.finish();
      gzip.finish();
      channel.force(true);
    }
  }

  private void label() throws IOException {
    byte[] text = FORMAT.getBytes(UTF_8);
    var entry = new TarArchiveEntry(LABEL);
    entry.setSize(text.length);
    tar.putArchiveEntry(entry);
    tar.write(text);
    tar.closeArchiveEntry();
  }

  /** A link within the library stays a link. Any other leads to data, and is followed. */
  private void add(Path name) throws IOException {
    Path path = home.root().resolve(name);
    if (HomeData.isInLibrary(name) && Files.isSymbolicLink(path)) {
      var link = new TarArchiveEntry(name.toString(), TarConstants.LF_SYMLINK);
      link.setLinkName(Files.readSymbolicLink(path).toString());
      tar.putArchiveEntry(link);
      tar.closeArchiveEntry();
    } else if (Files.isDirectory(path)) {
      tar.putArchiveEntry(entry(name + "/", path));
      tar.closeArchiveEntry();
      try (var children = Files.list(path)) {
        for (Path child : children.sorted().map(home.root()::relativize).toList()) {
          if (!child.equals(POSTMASTER) && !child.endsWith(HomeData.LOST_AND_FOUND)) {
            add(child);
          }
        }
      }
    } else if (Files.isRegularFile(path)) {
      TarArchiveEntry entry = entry(name.toString(), path);
      entry.setSize(Files.size(path));
      try (var content = Files.newInputStream(path)) {
        tar.putArchiveEntry(entry);
        content.transferTo(tar);
      }
      tar.closeArchiveEntry();
    } else {
      throw new IOException(path + " is neither a file nor a folder");
    }
  }

  private static TarArchiveEntry entry(String name, Path path) throws IOException {
    var entry = new TarArchiveEntry(name);
    entry.setMode((Integer) Files.getAttribute(path, "unix:mode"));
    entry.setLastModifiedTime(Files.getLastModifiedTime(path));
    return entry;
  }
}
